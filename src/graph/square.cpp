#include "graph/square.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <numeric>

#include "graph/limits.hpp"
#include "graph/message.hpp"

namespace lacut::detail {
namespace {

bool is_cost(double value) {
  return std::fabs(value) <= kLargestCost || std::isinf(value);
}

/// The same for an entry and its mirror image. Summed with opposite signs over the two triangles,
/// these cancel if the matrix is symmetric, and otherwise with a chance of 2⁻⁶⁴.
std::uint64_t fingerprint(Node row, Node column, double value) {
  const auto mix = [](std::uint64_t word) {
    word = (word ^ word >> 32U) * 0x9E3779B97F4A7C15U;
    word = (word ^ word >> 29U) * 0xBF58476D1CE4E5B9U;
    return word ^ word >> 32U;
  };
  const auto [low, high] = std::minmax(row, column);
  const std::uint64_t pair =
      static_cast<std::uint64_t>(low) << 32U | static_cast<std::uint32_t>(high);
  return mix(mix(pair) + std::bit_cast<std::uint64_t>(value));
}

/// Marks the columns that a row has had, in a table that follows the row's length.
bool has_repeats(std::span<const Node> columns, std::vector<Node>& table) {
  const std::size_t size = std::bit_ceil(4 * columns.size());
  table.assign(size, -1);
  for (const Node column : columns) {
    std::size_t slot =
        (static_cast<std::uint64_t>(column) * 0x9E3779B97F4A7C15U >> 32U) & (size - 1);
    for (; table[slot] >= 0; slot = (slot + 1) & (size - 1)) {
      if (table[slot] == column) return true;
    }
    table[slot] = column;
  }
  return false;
}

/// Any matrix, by way of a list of all its entries.
Graph graph_of_entries(const RowsView& a, int threads) {
  std::vector<Node> rows(a.columns.size());
  for (Node row = 0; row < a.nodes(); ++row)
    std::fill(rows.begin() + a.offsets[row], rows.begin() + a.offsets[row + 1], row);
  std::vector<double> values(a.values.begin(), a.values.end());
  for (std::size_t e = 0; e < values.size(); ++e) {
    if (!std::isnan(values[e])) continue;
    if (rows[e] != a.columns[e])
      throw InvalidInput(
          text("row ", rows[e], ", column ", a.columns[e], " is NaN, which is no cost"));
    values[e] = 0;
  }
  GraphData data = checked_edges(std::move(rows), {a.columns.begin(), a.columns.end()},
                                 std::move(values), a.nodes());
  entries_to_edges(data, Symmetry::Unknown, threads);
  return std::move(data).finish();
}

/// each_upper(row, emit) calls emit(column, cost) for as many edges as `starts` gives the row.
template <class EachUpper>
Graph graph_of_upper(const la::cpu::Team& team, const std::vector<Node>& starts, bool had_diagonal,
                     EachUpper each_upper) {
  GraphData data;
  data.nodes = static_cast<Node>(starts.size()) - 1;
  data.had_diagonal = had_diagonal;
  data.resize(team, starts.back());
  team.run(la::cpu::Chunking(la::Range{data.nodes, starts.back(), starts.data()}),
           [&](const la::cpu::Chunk& chunk) {
             Node e = starts[chunk.begin];
             for (Node row = chunk.begin; row < chunk.end; ++row) {
               each_upper(row, [&](Node column, double cost) {
                 data.u[e] = row;
                 data.v[e] = column;
                 data.costs[e++] = cost;
               });
             }
           });
  return std::move(data).finish();
}

/// Well below the median size of the costs, as far as a sample shows it.
double small_size_among(std::span<const double> values) {
  constexpr std::size_t kSampled = 10'007;
  std::vector<double> sizes;
  for (std::size_t i = 0; i < std::min(kSampled, values.size()); ++i) {
    const double size = std::fabs(values[i * 0x9E3779B1U % values.size()]);
    if (size > 0 && std::isfinite(size)) sizes.push_back(size);
  }
  std::ranges::sort(sizes);
  return sizes.empty() ? 0 : sizes[sizes.size() / 8];
}

}  // namespace

RowsSurvey survey_rows(const la::cpu::Team& team, const RowsView& a) {
  if (a.offsets.empty() || a.offsets.front() != 0 || a.offsets.back() != std::ssize(a.columns) ||
      !std::ranges::is_sorted(a.offsets)) {
    throw InvalidInput(
        text("offsets must ascend from 0 to the number of entries, ", a.columns.size()));
  }
  if (a.values.size() != a.columns.size())
    throw InvalidInput(
        text("there are ", a.values.size(), " values for ", a.columns.size(), " columns"));
  check_node_count(a.nodes());
  std::vector<Node> starts(a.offsets.size());
  std::atomic<std::uint64_t> imbalance = 0;
  std::atomic<bool> is_valid = true;
  std::atomic<bool> is_sorted = true;
  std::atomic<bool> has_diagonal = false;
  team.run(la::cpu::Chunking(a.range()), [&](const la::cpu::Chunk& chunk) {
    std::uint64_t sum = 0;
    std::vector<Node> table;
    for (Node row = chunk.begin; row < chunk.end; ++row) {
      bool fits = true;
      bool ascends = true;
      Node above = 0;
      for (Node e = a.offsets[row], previous = -1; e < a.offsets[row + 1];
           previous = a.columns[e++]) {
        const Node column = a.columns[e];
        ascends &= column > previous;
        if (column == row && std::fabs(a.values[e]) > 0 && !has_diagonal) has_diagonal = true;
        if (column == row) continue;
        fits &= column >= 0 && column < a.nodes() && is_cost(a.values[e]);
        const std::uint64_t print = fingerprint(row, column, a.values[e]);
        sum += column > row ? print : -print;
        above += column > row ? 1 : 0;
      }
      starts[row + 1] = above;
      if (!ascends && is_sorted) is_sorted = false;
      if (!fits || (!ascends && has_repeats(a.columns.subspan(a.offsets[row],
                                                              a.offsets[row + 1] - a.offsets[row]),
                                            table)))
        is_valid = false;
    }
    imbalance += sum;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return {is_valid && imbalance == 0, is_sorted, std::move(starts), has_diagonal};
}

Graph graph_of_rows(const RowsView& a, bool must_ascend, int threads) {
  const la::cpu::Team team(threads);
  const RowsSurvey survey = survey_rows(team, a);
  if (!survey.is_regular || (must_ascend && (!survey.is_sorted || survey.upper_starts.back() == 0)))
    return graph_of_entries(a, threads);
  return graph_of_upper(team, survey.upper_starts, survey.has_diagonal, [&](Node row, auto emit) {
    for (Node e = a.offsets[row]; e < a.offsets[row + 1]; ++e) {
      if (a.columns[e] > row) emit(a.columns[e], a.values[e]);
    }
  });
}

Graph graph_of_dense(std::span<const double> values, Node nodes, int threads) {
  check_edge_count(std::int64_t{nodes} * (nodes - 1) / 2);
  const la::cpu::Team team(threads);
  const auto at = [&](Node row, Node column) {
    return values[static_cast<std::size_t>(row) * nodes + column];
  };
  const double typical = small_size_among(values);
  std::vector<Node> starts(nodes + 1);
  std::atomic<bool> is_regular = true;
  team.run(la::cpu::Chunking(la::Range{nodes, std::ssize(values)}),
           [&](const la::cpu::Chunk& chunk) {
             for (Node i = chunk.begin; i < chunk.end; ++i) {
               for (Node j = i + 1; j < nodes; ++j) {
                 if (!is_cost(at(i, j)) || !is_same_up_to_rounding(at(i, j), at(j, i), typical))
                   is_regular = false;
                 starts[i + 1] += at(i, j) != 0 || at(j, i) != 0 ? 1 : 0;
               }
             }
           });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (is_regular) {
    bool has_diagonal = false;
    for (Node row = 0; row < nodes; ++row) has_diagonal |= std::fabs(at(row, row)) > 0;
    return graph_of_upper(team, starts, has_diagonal, [&](Node i, auto emit) {
      for (Node j = i + 1; j < nodes; ++j) {
        if (at(i, j) != 0 || at(j, i) != 0) emit(j, std::midpoint(at(i, j), at(j, i)));
      }
    });
  }
  CompressedRows rows{{0}};
  for (Node i = 0; i < nodes; ++i) {
    for (Node j = 0; j < nodes; ++j) {
      if (at(i, j) == 0) continue;
      rows.columns.push_back(j);
      rows.values.push_back(at(i, j));
    }
    rows.offsets.push_back(static_cast<Node>(rows.columns.size()));
  }
  return graph_of_entries({rows.offsets, rows.columns, rows.values}, threads);
}

}  // namespace lacut::detail
