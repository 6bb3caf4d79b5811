// The readings of a table as a square matrix: where its names are, and what speaks for it.
#include <cmath>
#include <functional>
#include <set>

#include "io/table/header_names.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// Three rows are often symmetric by chance, or have a diagonal of one value, but seldom both.
constexpr std::size_t kLargestByChance = 3;

constexpr double kTolerance = 1e-4;  // of symmetry: a file may hold few digits

bool is_entry(std::string_view cell) {
  return is_numeric(cell) || is_absent(cell) || cell == "-";
}

bool is_id(std::string_view cell) {
  return parse_integer(cell, mark_in(cell)).value_or(-1) >= 0;
}

bool is_id_or_word(std::string_view cell) {
  return is_id(cell) || !is_entry(cell);
}

/// Some rows, seen as a square of numbers after a margin.
struct Square {
  std::span<const Row> rows;
  std::size_t margin;
  std::size_t order;

  /// The size of the square that the rows show.
  std::size_t shown() const { return std::min(order, rows.size()); }

  std::string_view cell(std::size_t row, std::size_t column) const {
    return margin + column < rows[row].size() ? std::string_view(rows[row][margin + column]) : "";
  }
  std::optional<double> at(std::size_t row, std::size_t column) const {
    const std::optional<double> value = parse_number(cell(row, column), mark_in(cell(row, column)));
    return value && !std::isnan(*value) ? value : std::nullopt;
  }

  template <class Holds>
  bool all_pairs(Holds holds) const {
    for (std::size_t i = 0; i < shown(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (!holds(at(i, j), at(j, i))) return false;
      }
    }
    return true;
  }

  /// An empty cell does not count against it, but there must be some full pairs.
  bool is_symmetric() const {
    return all_pairs([](auto lower, auto upper) {
             return !lower || !upper || *lower == *upper ||
                    std::fabs(*lower - *upper) <=
                        kTolerance * std::max(std::fabs(*lower), kTolerance);
           }) &&
           !all_pairs([](auto lower, auto upper) { return !lower || !upper; });
  }

  bool has_even_diagonal() const {
    for (std::size_t i = 1; i < shown(); ++i) {
      if (at(i, i) != at(0, 0)) return false;
    }
    return true;
  }

  /// Symmetric, or only one triangle is filled.
  bool is_undirected() const {
    if (is_symmetric()) return true;
    if (shown() <= kLargestByChance && !(has_even_diagonal() && at(0, 0).value_or(0) == 0))
      return false;
    return all_pairs([](auto lower, auto) { return lower.value_or(0) == 0; }) ||
           all_pairs([](auto, auto upper) { return upper.value_or(0) == 0; });
  }

  /// A few words do not count against a symmetric square. The reader then names them.
  bool holds_numbers() const {
    std::size_t words = 0;
    for (const Row& row : rows) {
      if (row.size() > margin + order || row.size() < margin) return false;
      words += std::count_if(row.begin() + static_cast<std::ptrdiff_t>(margin), row.end(),
                             std::not_fn(is_entry));
    }
    return words == 0 || (shown() > kLargestByChance && 2 * words <= order && is_symmetric());
  }

  bool all_in(std::size_t column, bool (*holds)(std::string_view)) const {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (!holds(cell(row, column))) return false;
    }
    return true;
  }

  /// How many rows would be self-loops or repeats, if the first two columns were nodes.
  std::size_t idle_edges() const {
    std::set<std::array<std::string_view, 2>> pairs;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (cell(row, 0) != cell(row, 1)) pairs.insert({cell(row, 0), cell(row, 1)});
    }
    return rows.size() - pairs.size();
  }
};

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
    if (is_numbered && (!std::ranges::all_of(names, [](auto& name) {
          return parse_count(name).has_value();
        }) || std::set(names.begin(), names.end()).size() < names.size()))
      return false;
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
  if (!edges)
    return square.order > kLargestByChance || is_even ? std::optional(Evidence::Shape)
                                                      : std::nullopt;
  if (square.order < 3) return std::nullopt;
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
  if (!cut.as_edges() || cut.has_same_names()) {
    return !cut.as_edges() || square.has_even_diagonal() ? Evidence::Shape : Evidence::Rival;
  }
  if (square.order == 3) return square.has_even_diagonal() ? Evidence::Shape : Evidence::Rival;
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
  const bool has_number_in_corner =
      top.size() > square.order && !top[0].empty() && is_entry(top[0]);
  return !has_number_in_corner;
}

std::size_t widest_row(const Sample& sample) {
  return sample.rows.empty() ? 0 : std::ranges::max_element(sample.rows, {}, &Row::size)->size();
}

/// Whether most of the rows hold a name from the header in one column, each its own. No list of
/// edges has its columns named after its nodes.
bool has_rows_named_by(const Row& header, std::span<const Row> rows) {
  std::set<std::string_view> names;
  for (const std::string& cell : header) {
    if (!is_entry(cell)) names.insert(cell);
  }
  const auto is_name = [&](const std::string& cell) { return names.contains(cell); };
  std::set<std::string_view> named;
  for (const Row& row : rows) {
    if (std::ranges::count_if(row, is_name) == 1) named.insert(*std::ranges::find_if(row, is_name));
  }
  return named.size() >= 3 && 2 * named.size() > rows.size();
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

void refuse_embedded_matrix(const Sample& sample) {
  constexpr std::size_t kMostNames = 4;  // rows or columns of them
  const std::string advice = ": remove any other rows and columns, or read edges with --columns";
  const std::size_t width = widest_row(sample);
  for (std::size_t top = 0; top < std::min(kMostNames, sample.rows.size()); ++top) {
    const std::span below = std::span(sample.rows).subspan(top + 1);
    const std::string line = text("line ", sample.lines[top].index + 1);
    if (has_rows_named_by(sample.rows[top], below)) {
      throw InvalidInput(text(line,
                              " names the rows below it, as in a matrix, but they are no square "
                              "of numbers with the names in front",
                              advice));
    }
    for (std::size_t margin = 0; margin < kMostNames && margin + kLargestByChance <= width;
         ++margin) {
      const Square square{below, margin, width - margin};
      const bool has_its_rows =
          sample.is_whole ? below.size() == square.order : below.size() < square.order;
      if (has_its_rows && square.is_symmetric() && square.has_even_diagonal() &&
          square.holds_numbers() && (margin > 0 || square.order > kLargestByChance) &&
          !named_nodes(sample.rows[top])) {
        throw InvalidInput(text(
            "below ", line, " stands a matrix with more than one row or column of names", advice));
      }
    }
  }
}

bool looks_like_stacked_matrices(const Sample& sample) {
  const std::size_t order = widest_row(sample);
  const Square all{sample.rows, 0, order};
  if (order < 3 || (sample.is_whole && sample.rows.size() % order != 0) ||
      2 * all.idle_edges() < sample.rows.size())
    return false;
  for (std::size_t first = 0; first < sample.rows.size(); first += order) {
    const Square square{all.rows.subspan(first, std::min(order, all.rows.size() - first)), 0,
                        order};
    if (first > 0 && square.shown() < order) break;
    const bool is_matrix =
        square.is_undirected() || (order > kLargestByChance && square.has_even_diagonal());
    if (!is_matrix || !square.holds_numbers()) return false;
  }
  return true;
}

}  // namespace lacut::io
