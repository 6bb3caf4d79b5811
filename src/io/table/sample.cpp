#include "io/table/sample.hpp"

#include <map>
#include <set>

#include "io/text/fields.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

constexpr std::size_t kFewestToTellAnIndex = 3;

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

/// Whether the third of three cells between tabs is a number, and then more after a blank.
bool splits_last_cell(const Table& tabs, const Table& blanks) {
  if (tabs.separator != '\t' || tabs.rows.empty() || blanks.width < 4) return false;
  const Row& row = tabs.rows.back();
  const Row& words = blanks.rows.back();
  return row.size() == 3 && words.size() == blanks.width && row[0] == words[0] &&
         row[1] == words[1] && is_numeric(words[2]);
}

Table best_table(const std::vector<Line>& lines) {
  Table best = split_lines(lines, '\t');
  for (const char separator : {';', '|', ',', kBlanks}) {
    Table table = split_lines(lines, separator);
    const bool tabs_are_blanks = best.separator == '\t' && separator == kBlanks && table.width == 3;
    // Tabs between plain numbers may give way to spaces further down.
    const bool is_looser =
        tabs_are_blanks && table.rows == best.rows && parse_integer(best.rows.back().front());
    const bool is_mixed = (tabs_are_blanks && is_regular(table) && !is_regular(best)) ||
                          (separator == kBlanks && splits_last_cell(best, table));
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

Sample take_sample(std::string_view first_lines, bool is_all, bool has_comments) {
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
      const bool is_comment = (has_comments && looks_like_comment(line)) ||
                              (sample.multicut_header && is_c_comment(line));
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

Sample sample_of_cells(const Row& header, std::vector<Row> rows, bool is_all) {
  Sample sample;
  sample.is_whole = is_all;
  sample.separator = ',';
  sample.known_first_row = header.empty() ? 0 : 1;
  sample.rows = std::move(rows);
  if (!header.empty()) sample.rows.insert(sample.rows.begin(), header);
  sample.width = sample.rows.empty() ? 0 : sample.rows.front().size();
  for (std::size_t index = 0; index < sample.rows.size(); ++index)
    sample.lines.push_back({index, ""});
  return sample;
}

bool counts_from(const Row& row, std::size_t first, std::size_t start) {
  for (std::size_t column = first; column < row.size(); ++column) {
    if (row[column] != text(start + column - first)) return false;
  }
  return true;
}

bool has_distinct_first_cells(std::span<const Row> rows) {
  std::set<std::string_view> seen;
  return std::ranges::all_of(rows, [&](const Row& row) { return seen.insert(row[0]).second; });
}

bool counts_rows(std::span<const Row> rows) {
  if (rows.size() < kFewestToTellAnIndex) return false;
  std::int64_t next = rows[0][0] == "1" ? 1 : 0;
  return std::ranges::all_of(rows, [&](const Row& row) { return parse_integer(row[0]) == next++; });
}

bool numbers_its_rows(const Sample& sample, std::size_t first_row) {
  const std::span rows = std::span(sample.rows).subspan(first_row);
  const auto is_row_number = [&](const Row& row) {
    const std::optional<std::int64_t> number = parse_count(row[0]);
    return number && (!sample.is_whole || *number < std::ssize(rows));
  };
  return counts_rows(rows) || (rows.size() > 1 && std::ranges::all_of(rows, is_row_number) &&
                               has_distinct_first_cells(rows));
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
