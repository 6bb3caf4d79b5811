// The one separator of a file, for graphs and labels alike.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lacut::io {

using Row = std::vector<std::string>;

inline std::string_view cell_of(const Row& row, std::size_t column) {
  return column < row.size() ? std::string_view(row[column]) : "";
}

struct Line {
  std::size_t index;  ///< counted from 0
  std::string_view content;
};

struct SplitLines {
  char separator = 0;
  char rival_separator = 0;  ///< another that does as well, if there is one
  std::vector<Row> rows{};
  std::size_t width = 0;              ///< the commonest among rows that could be edges
  std::size_t rows_with_numbers = 0;  ///< and at least three cells
  /// A column of signs without numbers, which the rows hold as 1 and -1.
  std::optional<std::size_t> sign_column{};
};

/// A separator of 0 is found from the lines. Unless it `takes_pairs`, it must leave a cost.
SplitLines split_alike(std::span<const Line> lines, char separator, bool takes_pairs);

}  // namespace lacut::io
