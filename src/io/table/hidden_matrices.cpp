// Matrices among other rows and columns, or one below another, which must not be read as edges.
#include "io/table/header_names.hpp"
#include "io/table/square.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// Whether most of the rows hold a name from the header in one column, each its own. No list of
/// edges has its columns named after its nodes.
bool has_rows_named_by(const Row& header, std::span<const Row> rows, std::size_t width) {
  const std::set<std::string_view> names(header.begin(), header.end());
  const auto is_name = [&](auto& cell) { return names.contains(cell) && !is_entry(cell); };
  std::vector<std::set<std::string_view>> by_column(width);
  return std::ranges::any_of(rows, [&](const Row& row) {
    if (std::ranges::count_if(row, is_name) != 1) return false;
    const auto name = std::ranges::find_if(row, is_name);
    std::set<std::string_view>& named = by_column[name - row.begin()];
    return named.insert(*name).second && named.size() >= 3 && 2 * named.size() > rows.size();
  });
}

/// It has names on both axes, and as edges most of its rows would be self-loops or repeats.
bool is_incidence_matrix(std::span<const Row> rows, std::size_t width) {
  if (width < 4 || rows.size() < 4) return false;
  const Square block{rows.subspan(1), 1, width - 1};
  return !named_nodes(rows[0]) && std::none_of(rows[0].begin() + 1, rows[0].end(), is_entry) &&
         block.holds_numbers() && has_distinct_first_cells(block.rows) && !is_numeric(rows[1][0]) &&
         2 * block.idle_edges() >= block.rows.size();
}

[[noreturn]] void refuse(const std::string& cause,
                         const char* remedy = "remove any other rows and columns") {
  throw Refusal({text(cause, ": ", remedy), {{"edges"}}});
}

}  // namespace

void refuse_embedded_matrix(const Sample& sample) {
  constexpr std::size_t kMostNames = 4;  // rows or columns of them
  const std::size_t width = widest_row(sample);
  for (std::size_t top = 0; top < std::min(kMostNames, sample.rows.size()); ++top) {
    const std::span below = std::span(sample.rows).subspan(top + 1);
    const std::string line = text("line ", sample.lines[top].index + 1);
    if (has_rows_named_by(sample.rows[top], below, width))
      refuse(line +
             " names the rows below it, as in a matrix, but they are no square of numbers with the "
             "names in front");
    if (top == 0 && is_incidence_matrix(sample.rows, width))
      refuse("this rectangular matrix with names on both axes has two kinds of node",
             "list its entries");
    for (std::size_t margin = 0; margin < kMostNames && margin + kLargestByChance <= width;
         ++margin) {
      const Square square{below, margin, width - margin};
      const bool has_its_rows =
          sample.is_whole ? below.size() == square.order : below.size() < square.order;
      if (has_its_rows && square.is_symmetric() && square.has_even_diagonal() &&
          square.holds_numbers() && (margin > 0 || square.order > kLargestByChance) &&
          !named_nodes(sample.rows[top]))
        refuse(text("below ", line, " stands a matrix with more than one row or column of names"));
    }
  }
}

void refuse_stacked_matrices(const Sample& sample) {
  const std::size_t order = widest_row(sample);
  const Square all{sample.rows, 0, order};
  if (order < 3 || (sample.is_whole && sample.rows.size() % order != 0) ||
      2 * all.idle_edges() < sample.rows.size())
    return;
  for (std::size_t first = 0; first < sample.rows.size(); first += order) {
    const Square square{all.rows.subspan(first, std::min(order, all.rows.size() - first)), 0,
                        order};
    if (first > 0 && square.shown() < order) break;
    const bool is_matrix =
        square.is_undirected() || (order > kLargestByChance && square.has_even_diagonal());
    if (!is_matrix || !square.holds_numbers()) return;
  }
  refuse(
      "as edges these rows are mostly self-loops and repeats, and they look like several matrices",
      "keep one of those");
}

}  // namespace lacut::io
