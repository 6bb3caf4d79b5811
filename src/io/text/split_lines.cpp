#include "io/text/split_lines.hpp"

#include <map>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// A lone - also marks a missing number, so signs only count in a column that has no numbers.
void read_signs(SplitLines& table) {
  std::map<std::size_t, std::size_t> signs;
  for (const Row& row : table.rows) {
    for (std::size_t column = 2; column < row.size(); ++column)
      signs[column] += parse_sign(row[column]) ? 1 : 0;
  }
  for (const auto& [column, count] : signs) {
    const auto has_number = [at = column](const Row& row) {
      return at < row.size() && is_numeric(row[at]);
    };
    if (2 * count < table.rows.size() || std::ranges::any_of(table.rows, has_number)) continue;
    table.sign_column = column;
    for (Row& row : table.rows) {
      if (column < row.size() && parse_sign(row[column]))
        row[column] = text(*parse_sign(row[column]));
    }
    return;
  }
}

std::size_t empty_cells_at_end(std::string_view line, char separator) {
  const std::size_t last = line.find_last_not_of(std::string{separator, ' ', '\t', '\r'});
  return separator == kBlanks ? 0 : std::ranges::count(line.substr(last + 1), separator);
}

/// Empty cells at the end of a line count as far as another line of that length fills them.
void keep_empty_cells(std::span<const Line> lines, SplitLines& table) {
  std::vector<std::size_t> lengths;
  std::map<std::size_t, std::size_t> filled;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const std::size_t cells = table.rows[at].size();
    lengths.push_back(cells + empty_cells_at_end(lines[at].content, table.separator));
    filled[lengths[at]] = std::max(filled[lengths[at]], cells);
  }
  std::size_t at = 0;
  while (at < lines.size() && table.rows[at].size() < 2) ++at;  // titles stay one cell
  for (; at < lines.size(); ++at) table.rows[at].resize(filled[lengths[at]]);
}

}  // namespace

SplitLines split_lines(std::span<const Line> lines, char separator) {
  SplitLines table{separator};
  Fields fields;
  for (const Line& line : lines) {
    const bool is_closed = fields.split(line.content, separator);
    table.rows.push_back(is_closed && !fields.empty() ? fields.copy()
                                                      : Row{std::string(line.content)});
  }
  keep_empty_cells(lines, table);
  read_signs(table);
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : table.rows) {
    const bool fits = row.size() >= 3 && std::ranges::any_of(row, is_numeric);
    // A few rows with a cost outweigh their titles, but a title does not outweigh many pairs.
    if (row.size() > 1 && (widths[row.size()] += fits ? 3 : 1) > widths[table.width])
      table.width = row.size();
  }
  return table;
}

}  // namespace lacut::io
