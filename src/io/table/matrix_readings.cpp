// The readings of a table as a square matrix: where its names are, and what speaks for it.
#include "io/table/header_names.hpp"
#include "io/table/square.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_id(std::string_view cell) {
  return parse_integer(cell, mark_in(cell)).value_or(-1) >= 0;
}

bool is_id_or_word(std::string_view cell) {
  return is_id(cell) || !is_entry(cell);
}

/// One way to cut the sample into names and numbers.
struct Cut {
  Square square;
  Row header;  ///< R leaves out the cell above the row names

  Row column_names() const {
    return {header.end() - static_cast<std::ptrdiff_t>(std::min(square.order, header.size())),
            header.end()};
  }

  bool has_same_names() const {
    const Row names = column_names();
    const std::set<std::string_view> known(names.begin(), names.end());
    return square.margin == 1 && square.rows.size() > 1 && has_distinct_first_cells(square.rows) &&
           std::ranges::all_of(square.rows, [&](const Row& row) { return known.contains(row[0]); });
  }

  /// Numbers only name nodes if they are distinct ids, or stand on both axes.
  bool has_likely_names() const {
    const Row names = column_names();
    const bool is_numbered = std::ranges::all_of(header, is_entry);
    if (has_same_names() && (!is_numbered || square.at(0, 0))) return true;
    const auto is_count = [](const std::string& name) { return parse_count(name).has_value(); };
    const bool are_distinct = std::set(names.begin(), names.end()).size() == names.size();
    if (is_numbered && !(are_distinct && std::ranges::all_of(names, is_count))) return false;
    return square.margin == 0 || Square{square.rows, 0, 1}.all_in(0, is_id_or_word) ||
           square.is_symmetric();
  }

  /// The edges that the same cells could be, if there are any.
  std::optional<Square> as_edges() const {
    const bool has_index = square.margin == 1 && !header.empty() && header[0].empty();
    for (std::size_t margin = has_index ? 1 : 0; margin <= square.margin; ++margin) {
      const Square edges{square.rows, margin, square.margin + square.order - margin};
      if (edges.all_in(0, is_id) && edges.all_in(1, is_id)) return edges;
    }
    return std::nullopt;
  }
};

/// Of a square that is neither symmetric nor has the same words on both axes.
std::optional<Evidence> evidence_for_directed(const Cut& cut) {
  constexpr std::size_t kWidestPlainEdge = 5;
  const Square& square = cut.square;
  const std::optional<Square> edges = cut.as_edges();
  const bool is_even = square.has_even_diagonal();
  if (!edges && (square.order > kLargestByChance || is_even)) return Evidence::Shape;
  if (!edges || square.order < 3) return std::nullopt;
  // pandas numbers both axes of any table from 0.
  if (cut.has_same_names() && (!counts_from(cut.column_names(), 0, 0) || edges->idle_edges() > 0))
    return Evidence::Shape;
  const std::optional<std::size_t> cost = named_cost(cut.header);
  const bool has_columns_of_edges = (cost && cut.header[*cost].size() > 1) ||
                                    (2 * edges->idle_edges() <= square.rows.size() &&
                                     !edges->all_in(2, [](std::string_view cell) {
                                       return parse_integer(cell, mark_in(cell)).has_value();
                                     }));
  const bool is_plain_list =
      square.margin + square.order == 3 && std::ranges::all_of(cut.header, is_entry);
  if (is_plain_list || (has_columns_of_edges && !(is_even && cut.has_same_names())))
    return std::nullopt;
  const bool is_wide = square.order > (cut.has_same_names() ? kLargestByChance : kWidestPlainEdge);
  return is_even || is_wide ? std::optional(Evidence::Rival) : std::nullopt;
}

std::optional<Evidence> evidence_for(const Cut& cut, bool is_whole) {
  const Square& square = cut.square;
  if (cut.has_same_names() && !std::ranges::all_of(cut.column_names(), is_numeric))
    return Evidence::SameNames;
  if (square.rows.size() > square.order) return std::nullopt;
  const bool is_undirected = square.is_undirected();
  if (is_undirected && square.shown() > kLargestByChance) return Evidence::Symmetry;
  if (cut.has_same_names() && square.rows.size() == kLargestByChance &&
      square.order == kLargestByChance && square.is_symmetric() && square.has_even_diagonal())
    return Evidence::Symmetry;
  if (is_whole != (square.rows.size() == square.order)) return std::nullopt;
  if (!is_undirected) {
    // Above three columns, numbers are rather an edge than names.
    const bool has_edge_on_top = square.margin + square.order == 3 && !cut.header.empty() &&
                                 std::ranges::all_of(cut.header, is_numeric) &&
                                 !counts_from(cut.header, 0, 0);
    return has_edge_on_top ? std::nullopt : evidence_for_directed(cut);
  }
  if (!cut.as_edges()) return Evidence::Shape;
  if (cut.has_same_names() || square.order == 3)
    return square.has_even_diagonal() ? Evidence::Shape : Evidence::Rival;
  const bool is_two_by_two = square.margin == 0 && cut.header.empty() && square.has_even_diagonal();
  return is_two_by_two ? std::optional(Evidence::Shape) : std::nullopt;
}

/// Whether the top row can be what the cut takes it for. An empty corner is a header's, or else the
/// first cell of an empty diagonal.
bool fits_top_row(const Cut& cut, const Row& top, bool is_chosen) {
  const Square& square = cut.square;
  if (!cut.header.empty() && top.size() < square.order) return false;
  if (is_chosen) return true;
  if (cut.header.empty()) {
    const bool counts = top.size() > 2 && (counts_from(top, 1, 0) || counts_from(top, 1, 1));
    if (!top[0].empty()) return square.margin > 0 || is_entry(top[0]);
    // Names are written without a point, where costs have one.
    const auto has_point = [](const std::string& cell) { return cell.find('.') != cell.npos; };
    const bool is_spelled_apart =
        std::ranges::none_of(top, has_point) && std::ranges::any_of(square.rows.back(), has_point);
    return square.margin == 0 && !counts && !is_spelled_apart && square.has_even_diagonal();
  }
  return top.size() <= square.order || top[0].empty() || !is_entry(top[0]);  // no number as corner
}

}  // namespace

std::vector<Reading> matrix_readings(const Sample& sample, const ReadOptions& options) {
  const std::size_t width = widest_row(sample);
  const auto is_title = [&](const Row& row) {
    return row.size() == 1 || (sample.separator == kBlanks && row.size() + 1 < width);
  };
  const std::size_t top = std::ranges::find_if_not(sample.rows, is_title) - sample.rows.begin();
  const bool is_declared = options.format == Format::Matrix;
  std::vector<Reading> readings;
  for (const bool has_header : {false, true}) {
    const std::size_t first = top + (has_header ? 1 : 0);
    if (options.header == !has_header || first >= sample.rows.size()) continue;
    for (std::size_t margin = 0; margin < 2 && margin + 2 <= width; ++margin) {
      const Cut cut{{std::span(sample.rows).subspan(first), margin, width - margin},
                    has_header ? sample.rows[top] : Row{}};
      if (!cut.square.holds_numbers() ||
          !fits_top_row(cut, sample.rows[top], options.header.has_value()))
        continue;
      const bool is_chosen = options.header.has_value() && (is_declared || sample.known_first_row);
      std::optional<Evidence> evidence;
      if (is_chosen || cut.has_likely_names()) evidence = evidence_for(cut, sample.is_whole);
      if (is_declared && evidence.value_or(Evidence::Rival) == Evidence::Rival)
        evidence = Evidence::Plain;
      if (!evidence) continue;
      Reading& reading = readings.emplace_back();
      reading.is_matrix = true;
      reading.separator = sample.separator;
      reading.decimal = options.decimal;
      reading.first_data_line = sample.lines[first].index;
      reading.header = cut.column_names();
      reading.index_columns = margin;
      reading.width = width;
      reading.evidence = *evidence;
      reading.is_guess = !is_declared;
    }
  }
  return readings;
}

}  // namespace lacut::io
