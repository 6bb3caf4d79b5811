// How far a clustering is from the bound.
#include <unordered_map>

#include "verify/audit.hpp"
#include "verify/refusal.hpp"

namespace lacut::verification {
namespace {

/// The same clusters, each under its first node.
std::vector<Node> by_first_nodes(std::span<const Node> labels) {
  std::unordered_map<Node, Node> first_with;
  std::vector<Node> firsts(labels.size());
  for (Node node = 0; node < std::ssize(labels); ++node)
    firsts[node] = first_with.try_emplace(labels[node], node).first->second;
  return firsts;
}

void require_allowed(const detail::GraphData& graph, const std::vector<Node>& firsts) {
  NodeSets pieces(graph.nodes);
  for (std::size_t e = 0; e < graph.costs.size(); ++e) {
    const bool is_cut = firsts[graph.u[e]] != firsts[graph.v[e]];
    if (std::isinf(graph.costs[e]) && graph.u[e] != graph.v[e] && is_cut == (graph.costs[e] > 0))
      throw InvalidInput(text("the labels break the constraint of edge ", e, ", counted from 0"));
    if (graph.lifted > 0 && e < graph.base_edges() && !is_cut) pieces.join(graph.u[e], graph.v[e]);
  }
  if (graph.lifted > 0 && pieces.firsts() != firsts)
    throw InvalidInput("the labels have a cluster that base edges do not connect");
}

}  // namespace

LongSum Audit::objective_of(std::span<const Node> labels) const {
  const detail::GraphData& edges = costs_.edges();
  LongSum sum;
  for (std::size_t e = 0; e < edges.costs.size(); ++e) {
    if (labels[edges.u[e]] != labels[edges.v[e]] && std::isfinite(edges.costs[e]))
      sum.add(edges.costs[e]);
  }
  costs_.add_others(labels, StatedCosts::Part::All, sum);
  return sum;
}

// It comes from the graph alone, since a certificate could choose any scale. A solve rounds each
// cost to about 2⁻⁴⁵ of their sum. Huge costs are held down, or they would excuse any gap.
double Audit::resolution() const {
  constexpr double kShareForEachEdge = 0x1p-43;
  constexpr double kMostMedians = 0x1p16;
  std::vector<double> sizes;
  for (const double cost : costs_.edges().costs) {
    if (cost != 0 && std::isfinite(cost)) sizes.push_back(std::fabs(cost));
  }
  if (sizes.empty()) return 2 * costs_.doubt();
  const auto middle = sizes.begin() + (std::ssize(sizes) - 1) / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  double total = 0;
  for (const double size : sizes) total += std::min(size, kMostMedians * *middle);
  return kShareForEachEdge * total * static_cast<double>(sizes.size()) + 2 * costs_.doubt();
}

Verification Audit::judge(std::span<const Node> labels) const {
  const std::vector<Node> firsts = by_first_nodes(labels);
  require_allowed(graph_, firsts);
  LongSum objective = objective_of(firsts);
  Verification found{lower_bound(), objective.nearest() / evidence_.factor.value};
  objective.subtract(bound_);
  const double gap = objective.below();
  found.gap = objective.nearest() / evidence_.factor.value;
  // Whole costs leave no better objective within less than 1.
  found.is_optimal = costs_.are_whole() ? gap < 1 : gap <= resolution();
  return found;
}

}  // namespace lacut::verification
