// Where the edges of a table start, and what stands above them.
#include "io/table/header_names.hpp"
#include "io/text/text_reader.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool any_cell(std::span<const Row> rows, auto holds) {
  return std::ranges::any_of(rows, [&](const Row& row) { return std::ranges::any_of(row, holds); });
}

/// Whether the first has the usual names, or twins such as gene1 and gene2 above no other genes.
bool starts_with_header(std::span<const Row> rows) {
  if (std::ranges::any_of(rows[0], is_numeric)) return false;
  if (named_nodes(rows[0])) return true;
  const std::optional<ColumnPair> twins = twin_names(rows[0]);
  if (!twins || rows.size() == 1) return false;
  std::string stem = rows[0][(*twins)[0]];
  stem.resize(std::min(stem.find_first_of("0123456789"), stem.size() - 1));
  return !any_cell(rows.subspan(1),
                   [&](const std::string& cell) { return cell.starts_with(stem); });
}

/// Whether a word stands above nothing but numbers, from this column on.
bool heads_numbers(const Row& row, std::span<const Row> below, std::size_t column) {
  for (; column < row.size() && !below.empty(); ++column) {
    const auto has_number = [&](const Row& other) { return is_numeric(cell_of(other, column)); };
    const bool is_word = !is_numeric(row[column]) && !is_absent(row[column]);
    if (is_word && std::ranges::all_of(below, has_number)) return true;
  }
  return false;
}

/// Titles and the header come before it. A row of numbers is never a title, nor is anything below a
/// header, so a broken first edge gives an error and is not skipped.
std::size_t first_row_with_data(const Sample& sample, const ReadOptions& options) {
  const auto has_cost = [&](const Row& row) {
    return row.size() >= 3 &&
           std::any_of(row.begin() + (options.columns.empty() ? 2 : 0), row.end(), is_numeric);
  };
  const std::span lower = std::span(sample.rows).subspan(sample.rows.size() / 2);
  const bool has_costs = 2 * std::ranges::count_if(lower, has_cost) > std::ssize(lower);
  const bool lacks_costs = options.columns.size() == 2 || (options.takes_pairs && !has_costs);
  for (std::size_t at = 0; at < sample.rows.size(); ++at) {
    const std::span rest = std::span(sample.rows).subspan(at);
    const Row& row = rest[0];
    const std::span below = rest.subspan(1);
    if (starts_with_header(rest) || has_chosen_names(options.columns, row)) return at + 1;
    if (row.size() > 1 && parse_integer(row[0]) && parse_integer(row[1])) return at;
    const bool is_sentence =
        sample.separator == kBlanks && !is_numeric(row[0]) && row.size() != sample.width;
    if (is_sentence || (!below.empty() && named_nodes(below[0]) && starts_with_header(below)))
      continue;
    const bool is_pair = lacks_costs && row.size() == sample.width && !row[0].empty();
    if ((is_pair || has_cost(row)) &&
        !heads_numbers(row, below, std::ranges::any_of(row, is_numeric) ? 3 : 0))
      return at;
  }
  return sample.rows.size();
}

/// The row above the data, or else a comment there that names the columns, as NumPy and SNAP write.
Row header_above(const Sample& sample, std::size_t first_row, const ReadOptions& options) {
  Row header;
  const std::size_t fewest = std::min<std::size_t>(takes_pairs(options) ? 2 : 3, sample.width);
  if (first_row > 0 && sample.rows[first_row - 1].size() >= fewest) {
    header = sample.rows[first_row - 1];
    // R leaves the column of row names without a header.
    if (header.size() + 1 == sample.width && numbers_its_rows(sample, first_row))
      header.insert(header.begin(), "");
    const bool is_title =
        (sample.separator == kBlanks || std::min(header.size(), sample.width) < 3) &&
        header.size() != sample.width && !named_nodes(header) &&
        !has_chosen_names(options.columns, header);
    return is_title ? Row{} : header;
  }
  Fields fields;
  for (const Line& comment : sample.comments) {
    if (first_row < sample.lines.size() && comment.index > sample.lines[first_row].index) break;
    if (!fields.split(trim(comment.content).substr(1), sample.separator)) continue;
    const Row row = fields.copy();
    const bool names_nodes = named_nodes(row) || (twin_names(row) && row.size() > 3);
    if (row.size() == sample.width && (names_nodes || has_chosen_names(options.columns, row)))
      header = row;
  }
  return header;
}

TableStart start_at(const Sample& sample, std::size_t first_row, const ReadOptions& options) {
  Reading reading;
  reading.separator = sample.separator;
  reading.decimal = options.decimal;
  reading.is_multicut = sample.multicut_header || options.format == Format::Multicut;
  if (sample.multicut_header) reading.first_data_line = *sample.multicut_header + 1;
  if (first_row > 0) {
    const Line& above = sample.lines[first_row - 1];
    reading.first_data_line =
        std::max<std::size_t>(reading.first_data_line, above.index + lines_in(above.content));
  }
  // Edges above a stray MULTICUT line are still edges.
  if (first_row < sample.lines.size())
    reading.first_data_line = std::min(reading.first_data_line, sample.lines[first_row].index);
  if (!reading.is_multicut && options.header != false)
    reading.header = header_above(sample, first_row, options);
  return {first_row, reading};
}

enum class FirstRow { Edge, LikelyHeader, Header };

/// pandas names the columns of an array 0, 1, 2, and that of a Series 0.
FirstRow judge_first_row(const Row& row, std::span<const Row> below, const Sample& sample) {
  constexpr std::size_t kFewestToTellByPoints = 6;
  if (row.size() < 2 || below.empty()) return FirstRow::Edge;
  const bool counts = counts_from(row, row[0].empty() ? 1 : 0, 0);
  const bool ends_in_zero =
      row.size() > 2 && parse_number(row.back()) == 0.0 &&
      (counts_from({row[0], row[1]}, 0, 0) || std::none_of(row.begin(), row.end() - 1, is_numeric));
  if (!counts && !ends_in_zero) return FirstRow::Edge;
  const auto all_below = [&](auto holds) { return std::ranges::all_of(below, holds); };
  const auto is_other = [&](std::string_view node) { return node != row[0] && node != row[1]; };
  const auto is_apart = [&](const Row& r) { return is_other(r[0]) && is_other(cell_of(r, 1)); };
  const auto differs = [&](auto& r) { return is_numeric(cell_of(r, 1)) != is_numeric(row[1]); };
  const bool is_lone = all_below(is_apart);
  if ((row[0].empty() && !below[0][0].empty()) || row[1].empty() ||
      (counts && below[0][0].ends_with(".0")) ||
      (is_lone && (named_nodes(row) || row[1] == "level_1" || all_below(differs))))
    return FirstRow::Header;
  if (row.size() < 3 || sample.separator == kBlanks) return FirstRow::Edge;
  const auto has_point = [](auto& r) { return cell_of(r, 2).find_first_of(".,") != r[0].npos; };
  const bool stands_out = counts && below.size() >= kFewestToTellByPoints && all_below(has_point);
  return stands_out || (is_lone && sample.is_whole) ? FirstRow::LikelyHeader : FirstRow::Edge;
}

}  // namespace

TableStart table_start(const Sample& sample, const ReadOptions& options) {
  if (sample.known_first_row) return start_at(sample, *sample.known_first_row, options);
  const std::size_t first = first_row_with_data(sample, options);
  if (sample.multicut_header) {
    const auto below =
        std::ranges::upper_bound(sample.lines, *sample.multicut_header, {}, &Line::index);
    return start_at(sample, std::min<std::size_t>(first, below - sample.lines.begin()), options);
  }
  const bool has_header =
      first > 0 && sample.rows[first - 1].size() >= std::clamp<std::size_t>(sample.width, 2, 3);
  if (options.header == false) return start_at(sample, has_header ? first - 1 : first, options);
  TableStart start = start_at(sample, first, options);
  if (!start.reading.header.empty() || first == sample.rows.size()) return start;
  if (options.header == true) return start_at(sample, first + 1, options);
  const FirstRow row =
      judge_first_row(sample.rows[first], std::span(sample.rows).subspan(first + 1), sample);
  if (row != FirstRow::Edge) start = start_at(sample, first + 1, options);
  start.reading.claims.starts_with_edge = row == FirstRow::Edge;
  start.reading.is_guess = row != FirstRow::Edge;
  if (row == FirstRow::LikelyHeader)
    start.reading.doubts.push_back(
        {"the first line is taken as a header of pandas, but may be an edge", {{.header = false}}});
  return start;
}

void account_for_top(const Sample& sample, std::size_t first_row, const ReadOptions& options,
                     Reading& reading) {
  const bool is_named =
      named_nodes(reading.header) || has_chosen_names(options.columns, reading.header);
  if (first_row == sample.rows.size() && first_row > 0 && !sample.multicut_header && !is_named) {
    fail_at_line(static_cast<std::int64_t>(sample.lines[0].index) + 1,
                 text("expected edges as `node node cost`, but found ",
                      excerpt(sample.lines[0].content), kPairsHint));
  }
  for (std::size_t at = 0; at < first_row; ++at) {
    const auto& [index, content] = sample.lines[at];
    const bool is_last = at + 1 == first_row && !reading.header.empty();
    if ((at + 1 == first_row && options.header == true) || content.starts_with("sep=")) continue;
    // Above the first number, "ash,elm,NA" is an edge that lacks its cost, and no header.
    const Row& row = sample.rows[at];
    const auto is_filled = [&](std::size_t column) { return !cell_of(row, column).empty(); };
    const std::string_view cost = cell_of(row, reading.columns[2]);
    if (std::ranges::all_of(reading.columns, is_filled) && (is_absent(cost) || parse_sign(cost)))
      fail_at_line(static_cast<std::int64_t>(index) + 1,
                   text("the cost ", excerpt(cost), " is not a number"));
    if (is_last && named_nodes(reading.header)) continue;
    reading.is_guess |= !is_last;
    reading.notes.push_back(text("line ", index + 1, " is taken as a ",
                                 is_last ? "header: " : "title: ", excerpt(trim(content))));
  }
  // No cost shows "#ash,elm" to be an edge, so above the other pairs it must share their nodes.
  const std::span rows = std::span(sample.rows).subspan(first_row);
  Fields fields;
  for (const auto& [index, content] : sample.comments) {
    if (!reading.is_unweighted() || rows.empty() || index > sample.lines[first_row].index) break;
    const Row cells = fields.split(content, sample.separator) ? fields.copy() : Row{};
    const auto is_shared = [&](const auto& cell) { return std::ranges::count(cells, cell) > 0; };
    if (cells.size() == reading.width && any_cell(rows, is_shared)) break;
    reading.first_data_line = std::max(reading.first_data_line, index + 1);
  }
}

}  // namespace lacut::io
