// NumPy's .npy arrays, versions 1 to 3, seen as tables of numbers.
#pragma once

#include <vector>

#include "io/text/input_file.hpp"

namespace lacut::io {

bool looks_like_npy(std::string_view head);

/// A vector, a matrix in either order, or a vector of records.
class NpyTable {
 public:
  explicit NpyTable(InputFile& file);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_.size(); }
  /// The names of a record's fields, if there are any.
  const std::vector<std::string>& names() const { return names_; }
  double at(std::size_t row, std::size_t column) const;

 private:
  struct Column {
    char kind;
    std::size_t size;
    bool is_swapped;
    std::size_t start = 0;
    std::size_t stride = 0;
  };

  static Column parse_type(std::string_view type);
  std::size_t parse_header(std::string_view header);

  std::size_t rows_ = 0;
  std::vector<Column> columns_;
  std::vector<std::string> names_;
  std::string bytes_;
};

/// What precedes the values of an array in C order. `type` is as in "i4", `shape` as in "7, 3".
std::string npy_header(std::string_view type, std::string_view shape);

template <class T>
std::string_view bytes_of(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

}  // namespace lacut::io
