// Lines, as one separator splits them into cells.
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
  std::size_t width = 0;  ///< the commonest among rows that could be edges
  /// A column of signs without numbers, which the rows hold as 1 and -1.
  std::optional<std::size_t> sign_column{};
};

SplitLines split_lines(std::span<const Line> lines, char separator);

}  // namespace lacut::io
