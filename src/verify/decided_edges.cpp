// To go against the sign of a link's reparametrised cost raises the bound by that cost. If that is
// more than the gap of a known clustering, no optimum does so.
#include "verify/audit.hpp"

namespace lacut::verification {
namespace {

/// Σ |c − its steps|, without the constraints.
double rounding_error_of(const detail::GraphData& edges, Steps steps) {
  double error = 0;
  for (std::size_t e = 0; e < edges.costs.size(); ++e) {
    const double cost = edges.costs[e];
    if (edges.u[e] != edges.v[e] && !steps.is_constraint(cost))
      error += std::fabs(cost - steps.as_cost(steps.of(cost)));
  }
  return error;
}

/// In steps, for the clustering in which each group has the label of its first node.
std::vector<double> gaps_of_components(const ReducedGraph& graph, std::span<const Node> labels) {
  std::vector<std::int64_t> paid(graph.least.size());
  std::vector<double> gaps(paid.size());
  for (std::size_t place = 0; place < graph.links.size(); ++place) {
    const auto [u, v] = graph.ends.pairs[place];
    const bool is_cut = labels[u] != labels[v] || graph.component[u] != graph.component[v];
    if (is_cut) paid[graph.component[u]] += graph.links[place].cost;
    if (!is_cut && graph.links[place].is_apart) gaps[graph.component[u]] = HUGE_VAL;
  }
  for (std::size_t first = 0; first < gaps.size(); ++first)
    gaps[first] += static_cast<double>(paid[first] - graph.least[first]);
  return gaps;
}

}  // namespace

std::vector<double> Audit::gaps(std::span<const Node> labels, double rounding_error) const {
  if (labels.empty()) return std::vector(graph_.nodes, HUGE_VAL);
  if (graph_.lifted == 0 && !costs_.has_others()) {
    std::vector<double> all = gaps_of_components(reduced_, labels);
    for (double& gap : all) gap = reduced_.steps.as_cost(gap) + rounding_error;
    return all;
  }
  // Base edges and the other pairs tie the components together.
  LongSum gap = objective_of(labels);
  LongSum bound;
  bound.add(std::reduce(reduced_.least.begin(), reduced_.least.end()), -evidence_.scale.value);
  add_loss_of_rounding(bound);
  costs_.add_others(reduced_.must_link_group, StatedCosts::Part::Repulsion, bound);
  gap.subtract(bound);
  return std::vector(graph_.nodes, gap.nearest() + 2 * costs_.doubt());
}

EdgeVerdicts Audit::verdicts(const detail::GraphData& shown, std::span<const Node> labels) const {
  const double error = rounding_error_of(costs_.edges(), reduced_.steps) + costs_.doubt();
  const std::vector<double> gap_of = gaps(labels, error);
  const bool is_plain = graph_.lifted == 0 && !costs_.has_others();
  const bool is_faithful = is_plain && error <= resolution();
  // Otherwise those joins keep an optimum of the relaxation, but perhaps none of the problem.
  const bool joins_hold = is_faithful || evidence_.dominant_edges.empty();

  const std::size_t links = reduced_.links.size();
  const DistinctPairs all =
      distinct_pairs(graph_.nodes, links + shown.costs.size(), [&](std::size_t item) {
        if (item < links) return reduced_.ends.pairs[item];
        return Pair{reduced_.group[shown.u[item - links]], reduced_.group[shown.v[item - links]]};
      });
  EdgeVerdicts found;
  std::vector<std::int32_t> link_of_pair(all.pairs.size(), kNoPair);
  for (std::size_t place = 0; place < links; ++place)
    link_of_pair[all.of_item[place]] = static_cast<std::int32_t>(place);
  const auto add = [&](double cost, bool is_decided) {
    found.reparametrised.push_back(cost / evidence_.factor.value);
    found.is_decided.push_back(int{is_decided});
  };
  for (std::size_t e = 0; e < shown.costs.size(); ++e) {
    const std::int32_t pair = all.of_item[links + e];
    if (pair == kNoPair) {
      const std::vector<Node>& linked = reduced_.must_link_group;
      add(HUGE_VAL, joins_hold || linked[shown.u[e]] == linked[shown.v[e]]);
    } else if (link_of_pair[pair] == kNoPair) {
      add(costs_.of_absent(shown.u[e], shown.v[e]), false);
    } else if (const Link& link = reduced_.links[link_of_pair[pair]]; link.is_apart) {
      add(-HUGE_VAL, joins_hold);
    } else {
      const double cost = reduced_.steps.as_cost(static_cast<double>(link.reparametrised));
      const Node component = reduced_.component[all.pairs[pair][0]];
      const bool is_between = component != reduced_.component[all.pairs[pair][1]];
      add(cost, is_plain && is_between ? is_faithful && cost < 0
                                       : joins_hold && std::fabs(cost) > gap_of[component]);
    }
  }
  return found;
}

}  // namespace lacut::verification
