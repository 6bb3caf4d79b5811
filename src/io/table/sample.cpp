#include "io/table/sample.hpp"

#include <set>

#include "io/text/words.hpp"

namespace lacut::io {

Sample take_sample(std::string_view first_lines, bool is_all, const ReadOptions& options,
                   bool has_tags) {
  constexpr std::size_t kMostLines = 1000;
  constexpr std::size_t kFewestLines = 8;
  constexpr std::size_t kMostBytes = std::size_t{1} << 18U;
  Sample sample;
  std::size_t bytes = 0;
  for (std::size_t index = 0; !first_lines.empty();) {
    if (sample.lines.size() >= (bytes < kMostBytes ? kMostLines : kFewestLines)) break;
    const std::string_view line = take_line(first_lines);
    std::string word = lower_case(trim(line.substr(0, line.find_last_not_of(",;\t\r ") + 1)));
    std::erase(word, '"');
    sample.is_bipartite |= index == 0 && (word + ' ').starts_with("% bip ");
    if ((word == "multicut" || word == "lifted multicut") && !sample.multicut_header) {
      sample.multicut_header = index;
    } else if (!word.empty()) {
      const bool is_tag = has_tags && word.size() > 1 && !is_blank(word[1]);
      const bool is_comment =
          (looks_like_comment(line) && !is_tag) || (sample.multicut_header && is_c_comment(line));
      (is_comment ? sample.comments : sample.lines).push_back({index, line});
      bytes += is_comment ? 0 : line.size();
    }
    index += lines_in(line);
  }
  sample.is_whole = is_all && first_lines.find_first_not_of(" \t\r\n") == std::string_view::npos;
  static_cast<SplitLines&>(sample) =
      split_alike(sample.lines, options.separator, takes_pairs(options));
  return sample;
}

Sample sample_of_cells(const Row& header, std::vector<Row> rows, bool is_all) {
  Sample sample;
  sample.is_whole = is_all;
  sample.separator = ',';
  sample.known_first_row = header.empty() ? 0 : 1;
  if (!header.empty()) rows.insert(rows.begin(), header);
  sample.width = rows.empty() ? 0 : rows.front().size();
  for (std::size_t index = 0; index < rows.size(); ++index) sample.lines.push_back({index, ""});
  sample.rows = std::move(rows);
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

bool counts_rows(std::span<const Row> rows, std::size_t column) {
  constexpr std::size_t kFewestToTellAnIndex = 3;
  if (rows.size() < kFewestToTellAnIndex) return false;
  std::int64_t next = cell_of(rows[0], column) == "1" ? 1 : 0;
  return std::ranges::all_of(
      rows, [&](const Row& row) { return parse_integer(cell_of(row, column)) == next++; });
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

}  // namespace lacut::io
