#include "io/text/separator.hpp"

#include <map>
#include <tuple>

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

SplitLines split_lines(std::span<const Line> lines, char separator) {
  SplitLines table{separator};
  Fields fields;
  for (const Line& line : lines) {
    const bool is_closed = fields.split(line.content, separator);
    table.rows.push_back(is_closed && !fields.empty() ? fields.copy()
                                                      : Row{std::string(line.content)});
  }
  read_signs(table);
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : table.rows) {
    const bool fits = row.size() >= 3 && std::ranges::any_of(row, is_numeric);
    table.rows_with_numbers += int{fits};
    // A few rows with a cost outweigh their titles, but a title does not outweigh many pairs.
    if (row.size() > 1 && (widths[row.size()] += fits ? 3 : 1) > widths[table.width])
      table.width = row.size();
  }
  return table;
}

bool has_costs(const SplitLines& table) {
  return 2 * table.rows_with_numbers > table.rows.size();
}

std::size_t rows_alike(const SplitLines& table) {
  return std::ranges::count(table.rows, table.width, &Row::size);
}

/// Whether blanks or bars give `u v cost`, where the other separator is a decimal mark or a blank.
bool yields_to(const SplitLines& other, const SplitLines& weak) {
  const Row& words = weak.rows.back();
  // Blanks would hide the empty cells of a wide table.
  if (other.separator == '\t' && other.width > 3) return false;
  // Tabs between plain numbers may give way to spaces further down.
  if (other.rows == weak.rows) return parse_integer(words[0]).has_value();
  const auto is_cut = [&](const std::string& word) {
    const std::size_t at = word.find(other.separator);
    return at != word.npos && !(is_numeric(word) && is_digit(word[at + 1]));
  };
  const bool are_few = words.size() <= other.width + (other.separator == ',' ? 2 : 1) ||
                       (!has_costs(other) && std::ranges::all_of(words, is_numeric));
  return is_numeric(cell_of(words, 2)) && rows_alike(weak) >= rows_alike(other) && are_few &&
         std::none_of(words.begin(), has_costs(other) ? words.end() : words.begin() + 3, is_cut);
}

/// Blanks and bars also stand inside names, so any other separator that splits every line wins.
auto rank_of(const SplitLines& table) {
  const auto is_split = [](const Row& row) { return row.size() > 1; };
  const bool is_firm =
      table.separator != kBlanks && table.separator != '|' &&
      2 * rows_alike(table) > table.rows.size() &&
      std::all_of(std::ranges::find_if(table.rows, is_split), table.rows.end(), is_split);
  return std::tuple(is_firm, has_costs(table), rows_alike(table) + table.rows_with_numbers,
                    table.separator == '\t');
}

}  // namespace

SplitLines split_alike(std::span<const Line> lines, char separator) {
  if (separator != 0 || lines.empty()) return split_lines(lines, separator != 0 ? separator : '\t');
  std::vector tables{split_lines(lines, kBlanks), split_lines(lines, '|')};
  for (const char firm : {';', ',', '\t'}) {
    SplitLines table = split_lines(lines, firm);
    if (!yields_to(table, tables[0]) && !yields_to(table, tables[1]))
      tables.push_back(std::move(table));
  }
  std::ranges::stable_sort(tables, std::greater(), rank_of);
  if (rank_of(tables[1]) == rank_of(tables[0]) && tables[1].rows != tables[0].rows)
    tables[0].rival_separator = tables[1].separator;
  return std::move(tables[0]);
}

}  // namespace lacut::io
