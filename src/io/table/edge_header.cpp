#include "io/table/edge_header.hpp"

#include "io/table/header_names.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_usual_header(const Row& row) {
  return std::ranges::none_of(row, is_numeric) && named_nodes(row);
}

/// Titles and the header come before it. A row of numbers is never a title, nor is anything below a
/// header, so a broken first edge gives an error and is not skipped.
std::size_t first_row_with_data(const Sample& sample, const ReadOptions& options) {
  for (std::size_t at = 0; at < sample.rows.size(); ++at) {
    const Row& row = sample.rows[at];
    if (is_usual_header(row) || has_chosen_names(options.columns, row)) return at + 1;
    if (row.size() > 1 && parse_integer(row[0]) && parse_integer(row[1])) return at;
    const std::ptrdiff_t first_cost = options.columns.empty() ? 2 : 0;
    const bool has_cost =
        row.size() >= 3 && std::any_of(row.begin() + first_cost, row.end(), is_numeric);
    const bool is_sentence =
        sample.separator == kBlanks && !is_numeric(row[0]) && row.size() != sample.width;
    const bool header_follows = at + 1 < sample.rows.size() && is_usual_header(sample.rows[at + 1]);
    if (has_cost && !is_sentence && !header_follows) return at;
  }
  return sample.rows.size();
}

/// The row above the data, or else a comment there that names the columns, as NumPy and SNAP write.
Row header_above(const Sample& sample, std::size_t first_row, const ReadOptions& options) {
  Row header;
  if (first_row > 0 && sample.rows[first_row - 1].size() >= 3) {
    header = sample.rows[first_row - 1];
    const bool ends_unnamed = trim(sample.lines[first_row - 1].content).ends_with(sample.separator);
    if (ends_unnamed && header.size() < sample.width) header.resize(sample.width);
    // R leaves the column of row names without a header.
    if (header.size() + 1 == sample.width && numbers_its_rows(sample, first_row))
      header.insert(header.begin(), "");
    const bool is_title = sample.separator == kBlanks && header.size() != sample.width &&
                          !named_nodes(header) && !has_chosen_names(options.columns, header);
    return is_title ? Row{} : header;
  }
  Fields fields;
  for (const Line& comment : sample.comments) {
    if (first_row < sample.lines.size() && comment.index > sample.lines[first_row].index) break;
    const bool is_closed = fields.split(trim(comment.content).substr(1), sample.separator);
    if (!is_closed || fields.size() != sample.width) continue;
    if (named_nodes(fields.copy()) || has_chosen_names(options.columns, fields.copy()))
      header = fields.copy();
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

enum class FirstRow { Edge, LikelyEdge, Header, HeaderOrLonePair, HeaderOrEdge };

/// pandas names the columns of an array 0, 1, 2, and that of a Series 0.
FirstRow judge_first_row(const Row& row, std::span<const Row> below, char separator) {
  constexpr std::size_t kFewestToTellByPoints = 6;
  if (row.size() < 3 || below.empty()) return FirstRow::Edge;
  const auto all_below = [&](auto holds) {
    return std::ranges::all_of(below, [&](const Row& r) { return r.size() >= 3 && holds(r); });
  };
  const bool counts = counts_from(row, row[0].empty() ? 1 : 0, 0);
  const bool ends_in_zero =
      parse_number(row.back()) == 0.0 &&
      (counts_from({row[0], row[1]}, 0, 0) || std::none_of(row.begin(), row.end() - 1, is_numeric));
  if (!counts && !ends_in_zero) return FirstRow::Edge;
  if ((row[0].empty() && !below[0][0].empty()) || row[1].empty() ||
      (counts && below[0][0].ends_with(".0")))
    return FirstRow::Header;
  const auto is_other = [&](const std::string& node) { return node != row[0] && node != row[1]; };
  if (all_below([&](const Row& r) { return is_other(r[0]) && is_other(r[1]); })) {
    const auto differs = [&](const Row& r) { return is_numeric(r[1]) != is_numeric(row[1]); };
    const bool has_usual_names = named_nodes(row) || row[0] == "level_0" || row[1] == "level_1";
    return has_usual_names || all_below(differs) ? FirstRow::Header : FirstRow::HeaderOrLonePair;
  }
  const auto has_point = [](const Row& r) { return r[2].find_first_of(".,") != std::string::npos; };
  if (!counts || separator == kBlanks || below.size() < kFewestToTellByPoints)
    return FirstRow::Edge;
  return all_below(has_point) ? FirstRow::HeaderOrEdge : FirstRow::LikelyEdge;
}

}  // namespace

std::vector<TableStart> table_starts(const Sample& sample, const ReadOptions& options) {
  if (sample.known_first_row) return {start_at(sample, *sample.known_first_row, options)};
  std::size_t first = first_row_with_data(sample, options);
  if (sample.multicut_header) {
    const auto below =
        std::ranges::upper_bound(sample.lines, *sample.multicut_header, {}, &Line::index);
    return {start_at(sample, std::min<std::size_t>(first, below - sample.lines.begin()), options)};
  }
  const bool has_header = first > 0 && sample.rows[first - 1].size() >= 3;
  if (options.header == false) return {start_at(sample, has_header ? first - 1 : first, options)};
  TableStart plain = start_at(sample, first, options);
  if (!plain.reading.header.empty() || first == sample.rows.size()) return {plain};

  TableStart below_header = start_at(sample, first + 1, options);
  if (options.header == true) return {below_header};
  below_header.reading.is_guess = true;
  const FirstRow row = judge_first_row(sample.rows[first],
                                       std::span(sample.rows).subspan(first + 1), sample.separator);
  if (row == FirstRow::LikelyEdge) {
    plain.reading.notes.emplace_back(
        "the first line is taken as an edge, though pandas writes such a header; see --header");
  }
  if (row == FirstRow::Edge || row == FirstRow::LikelyEdge) return {plain};
  if (row == FirstRow::Header) return {below_header};
  below_header.reading.evidence = Evidence::Rival;
  below_header.reading.claims.has_foreign_header = row == FirstRow::HeaderOrLonePair;
  return {plain, below_header};
}

}  // namespace lacut::io
