#include "io/table/sample.hpp"

#include <map>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// The sample, as one separator splits it.
struct Table {
  char separator;
  std::vector<Row> rows{};
  std::size_t width = 0;
  std::size_t fitting = 0;  ///< rows that could be edges
  std::optional<std::size_t> sign_column{};
};

/// A lone - also marks a missing number, so signs only count in a column that has no numbers.
void read_signs(Table& table) {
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

Table split_lines(const std::vector<Line>& lines, char separator) {
  Table table{separator};
  Fields fields;
  for (const Line& line : lines) {
    const bool is_closed = fields.split(line.content, separator);
    table.rows.push_back(is_closed && !fields.empty() ? fields.copy()
                                                      : Row{std::string(line.content)});
  }
  read_signs(table);
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : table.rows) {
    if (row.size() < 3 || std::ranges::none_of(row, is_numeric)) continue;
    ++table.fitting;
    if (++widths[row.size()] > widths[table.width]) table.width = row.size();
  }
  return table;
}

bool is_regular(const Table& table) {
  return std::ranges::all_of(table.rows, [&](const Row& row) { return row.size() == table.width; });
}

Table best_table(const std::vector<Line>& lines) {
  Table best = split_lines(lines, '\t');
  for (const char separator : {';', '|', ',', kBlanks}) {
    Table table = split_lines(lines, separator);
    const bool tabs_are_blanks = best.separator == '\t' && separator == kBlanks && table.width == 3;
    // Tabs between plain numbers may give way to spaces further down.
    const bool is_looser =
        tabs_are_blanks && table.rows == best.rows && parse_integer(best.rows.back().front());
    const bool is_mixed = tabs_are_blanks && is_regular(table) && !is_regular(best);
    // Blanks also split titles and names, so another separator that fits most rows stands.
    const bool is_settled = separator == kBlanks && 2 * best.fitting > best.rows.size() &&
                            (best.separator != '\t' || table.width != best.width);
    if (is_looser || is_mixed || (table.fitting > best.fitting && !is_settled))
      best = std::move(table);
  }
  if (best.fitting > 0 || lines.empty()) return best;
  const std::string_view last = lines.back().content;
  const std::size_t mark = last.find_first_of("\t;|,");
  return split_lines(lines, mark != std::string_view::npos ? last[mark] : kBlanks);
}

}  // namespace

Sample take_sample(std::string_view first_lines, bool is_all) {
  constexpr std::size_t kMostLines = 1000;
  constexpr std::size_t kFewestLines = 8;
  constexpr std::size_t kMostBytes = std::size_t{1} << 18U;
  Sample sample;
  std::size_t bytes = 0;
  const auto has_enough = [&] {
    return sample.lines.size() >= (bytes < kMostBytes ? kMostLines : kFewestLines);
  };
  for (std::size_t index = 0; !first_lines.empty() && !has_enough();) {
    const std::string_view line = take_line(first_lines);
    std::string word = lower_case(trim(line.substr(0, line.find_last_not_of(",;\t\r ") + 1)));
    std::erase(word, '"');
    if ((word == "multicut" || word == "lifted multicut") && !sample.multicut_header) {
      sample.multicut_header = index;
    } else if (!word.empty()) {
      const bool is_comment =
          looks_like_comment(line) || (sample.multicut_header && is_c_comment(line));
      (is_comment ? sample.comments : sample.lines).push_back({index, line});
      bytes += is_comment ? 0 : line.size();
    }
    index += lines_in(line);
  }
  sample.is_whole = is_all && first_lines.find_first_not_of(" \t\r\n") == std::string_view::npos;
  Table table = best_table(sample.lines);
  sample.separator = table.separator;
  sample.rows = std::move(table.rows);
  sample.width = table.width;
  sample.sign_column = table.sign_column;
  return sample;
}

bool is_c_comment(std::string_view line) {
  line = trim(line);
  return line.starts_with('c') && (line.size() == 1 || is_blank(line[1]));
}

Row words_of(std::string_view line) {
  Fields fields;
  return fields.split(line, kBlanks) ? fields.copy() : Row{};
}

std::optional<std::int64_t> parse_count(std::string_view field) {
  return std::ranges::all_of(field, is_digit) ? parse_integer(field) : std::nullopt;
}

}  // namespace lacut::io
