// Edges grouped by their pair of nodes: for matrices on the way in, and on the way out.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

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

std::vector<Pair> pairs_of(const GraphData& data) {
  std::vector<Pair> pairs;
  pairs.reserve(data.costs.size());
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    if (data.u[e] < data.v[e]) pairs.push_back({data.u[e], data.v[e], data.costs[e], 0});
    if (data.u[e] > data.v[e]) pairs.push_back({data.v[e], data.u[e], 0, data.costs[e]});
  }
  // By cost too, so that the sums do not depend on the order of the input.
  std::ranges::sort(pairs, {},
                    [](const Pair& p) { return std::tuple(p.low, p.high, p.upper, p.lower); });
  std::size_t count = 0;
  for (const Pair& pair : pairs) {
    if (count == 0 || pairs[count - 1].low != pair.low || pairs[count - 1].high != pair.high) {
      pairs[count++] = pair;
      continue;
    }
    Pair& total = pairs[count - 1];
    total.upper = add_costs(data, pair, total.upper, pair.upper);
    total.lower = add_costs(data, pair, total.lower, pair.lower);
  }
  pairs.resize(count);
  return pairs;
}

double median_size(const std::vector<Pair>& pairs) {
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

/// Up to the rounding of sums in single precision, which near 0 depends on the size of their terms.
bool is_same(const Pair& pair, double typical) {
  constexpr double kTolerance = 1e-5;
  const double size = std::max(std::min(std::fabs(pair.upper), std::fabs(pair.lower)), typical);
  return pair.upper == pair.lower ||
         (std::isfinite(size) && std::fabs(pair.upper - pair.lower) <= kTolerance * size);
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

void entries_to_edges(GraphData& data, Symmetry symmetry) {
  const std::string note = "the matrix is not symmetric, so the costs are A + A^T";
  if (!has_both_triangles(data)) {
    if (symmetry == Symmetry::Unknown && data.u != data.v) data.notes.push_back(note);
    return;
  }
  const std::vector<Pair> pairs = pairs_of(data);
  const double typical = median_size(pairs);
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
  data.u.clear();
  data.v.clear();
  data.costs.clear();
  for (const Pair& pair : pairs) {
    data.add_edge(
        pair.low, pair.high,
        is_same(pair, typical) ? std::midpoint(pair.upper, pair.lower) : pair.upper + pair.lower);
  }
}

GraphData merged_edges(const GraphData& data) {
  GraphData merged;
  merged.nodes = data.nodes;
  for (const Pair& pair : pairs_of(data)) {
    merged.add_edge(pair.low, pair.high, add_costs(data, pair, pair.upper, pair.lower));
  }
  return merged;
}

}  // namespace lacut::detail
