// Edges grouped by their pair of nodes: for matrices on the way in, and on the way out.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "cpu/loops.hpp"
#include "graph/graph_data.hpp"
#include "graph/message.hpp"

namespace lacut::detail {
namespace {

/// The summed entries (low, high) and (high, low).
struct Pair {
  Node low;
  Node high;
  double upper;
  double lower;
  double both = 0;  ///< summed on its own, so that their directions do not show
};

double add_costs(const GraphData& data, const Pair& pair, double one, double other) {
  if (std::isnan(one + other)) {
    const auto name = [&](Node node) {
      return data.names.empty() ? text(data.id(node)) : data.names[node];
    };
    throw InvalidInput(text("the constraints contradict each other: nodes ", name(pair.low),
                            " and ", name(pair.high), " have both the costs inf and -inf"));
  }
  return one + other;
}

struct OrientedEntry {
  Node row;  ///< the lower node
  Node column;
  Node edge;

  std::array<Node, 2> sort_key() const { return {row, column}; }
  bool operator<(const OrientedEntry& other) const { return sort_key() < other.sort_key(); }
};

/// Sums by ascending cost, so that the order of the input does not show.
Pair sum_of(const GraphData& data, std::span<OrientedEntry> entries) {
  std::ranges::sort(entries, {},
                    [&](const OrientedEntry& entry) { return data.costs[entry.edge]; });
  Pair pair{entries[0].row, entries[0].column, 0, 0};
  for (const OrientedEntry& entry : entries) {
    double& total = data.u[entry.edge] == pair.low ? pair.upper : pair.lower;
    total = add_costs(data, pair, total, data.costs[entry.edge]);
    pair.both += data.costs[entry.edge];
  }
  return pair;
}

la::Array<Pair> pairs_of(la::cpu::Loops& loops, const GraphData& data) {
  const auto higher_node = [&](Node e) { return std::max(data.u[e], data.v[e]); };
  const Node bound =
      loops.reduce(static_cast<Node>(data.costs.size()), 0, higher_node, la::Maximum{}) + 1;
  auto sorted =
      loops.sort_by_row<OrientedEntry>(static_cast<Node>(data.costs.size()), bound, [&](Node e) {
        return OrientedEntry{std::min(data.u[e], data.v[e]), std::max(data.u[e], data.v[e]), e};
      });
  const la::Array<Node> runs = la::run_starts(loops, sorted);
  return loops.collect<Pair>(runs.size() - 1, [&](Node run) {
    const std::span entries(sorted.data() + runs[run], sorted.data() + runs[run + 1]);
    const bool is_loop = entries[0].row == entries[0].column;
    return la::keep_if(!is_loop, is_loop ? Pair{} : sum_of(data, entries));
  });
}

/// Replaces the edges by the pairs, at cost_of(pair).
template <class CostOf>
void set_edges(la::cpu::Loops& loops, const la::Array<Pair>& pairs, CostOf cost_of,
               GraphData& data) {
  data.resize(loops.team(), pairs.size());
  loops.for_each(pairs.size(), [&](Node e) {
    data.u[e] = pairs[e].low;
    data.v[e] = pairs[e].high;
    data.costs[e] = cost_of(pairs[e]);
  });
}

double median_size(const la::Array<Pair>& pairs) {
  std::vector<double> sizes;
  for (const Pair& pair : pairs) {
    const double size = std::max(std::fabs(pair.upper), std::fabs(pair.lower));
    if (size > 0 && std::isfinite(size)) sizes.push_back(size);
  }
  if (sizes.empty()) return 0;
  const auto middle = sizes.begin() + (std::ssize(sizes) - 1) / 2;
  std::ranges::nth_element(sizes, middle);
  return *middle;
}

bool is_same(const Pair& pair, double typical) {
  return is_same_up_to_rounding(pair.upper, pair.lower, typical);
}

void drop_diagonal(GraphData& data) {
  std::size_t kept = 0;
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    if (data.u[e] == data.v[e]) {
      data.ignore_diagonal(data.costs[e]);
      continue;
    }
    data.u[kept] = data.u[e];
    data.v[kept] = data.v[e];
    data.costs[kept++] = data.costs[e];
  }
  data.u.resize(kept);
  data.v.resize(kept);
  data.costs.resize(kept);
}

bool has_both_triangles(const GraphData& data) {
  bool upper = false;
  bool lower = false;
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    upper |= data.u[e] < data.v[e];
    lower |= data.u[e] > data.v[e];
  }
  return upper && lower;
}

}  // namespace

void entries_to_edges(GraphData& data, Symmetry symmetry, int threads) {
  const std::string note = "the matrix is not symmetric, so the costs are A + A^T";
  drop_diagonal(data);
  if (!has_both_triangles(data)) {
    if (symmetry == Symmetry::Unknown && !data.u.empty()) data.notes.push_back(note);
    return;
  }
  la::cpu::Loops loops(threads);
  const la::Array<Pair> pairs = pairs_of(loops, data);
  const bool is_exact =
      std::ranges::all_of(pairs, [](const Pair& pair) { return pair.upper == pair.lower; });
  const double typical = is_exact ? 0 : median_size(pairs);
  for (const Pair& pair : pairs) {
    if (is_same(pair, typical)) continue;
    if (symmetry == Symmetry::Unknown) {
      data.notes.push_back(note);
      return;
    }
    if (pair.upper != 0 && pair.lower != 0) {
      throw InvalidInput(text("the matrix is declared symmetric, but holds ", pair.upper, " and ",
                              pair.lower, " between the nodes ", data.id(pair.low), " and ",
                              data.id(pair.high)));
    }
  }
  const auto cost_of = [=](const Pair& pair) {
    return is_same(pair, typical) ? std::midpoint(pair.upper, pair.lower) : pair.upper + pair.lower;
  };
  set_edges(loops, pairs, cost_of, data);
}

GraphData merged_edges(const GraphData& data, int threads) {
  GraphData merged;
  merged.nodes = data.nodes;
  la::cpu::Loops loops(threads);
  const auto cost_of = [&](const Pair& pair) { return add_costs(data, pair, pair.both, 0); };
  set_edges(loops, pairs_of(loops, data), cost_of, merged);
  return merged;
}

}  // namespace lacut::detail
