// objective ≥ the bound in whole steps + Σ min(0, c − its steps) + the repulsion of the other pairs
#include "verify/audit.hpp"
#include "verify/refusal.hpp"

namespace lacut::verification {
namespace {

const detail::GraphData& with_same_nodes(const detail::GraphData& graph, const Evidence& evidence) {
  if (evidence.nodes.value != graph.nodes)
    refuse(evidence.nodes,
           text("it is for ", evidence.nodes.value, " nodes, and the graph has ", graph.nodes));
  return graph;
}

/// The steps in a cost of 1, if every objective is a multiple of that.
std::int64_t checked_unit(const Evidence& evidence, const ReducedGraph& graph) {
  constexpr int kLargestScale = 60;
  if (evidence.rounding.value == Evidence::Rounding::None) return 1;
  if (evidence.scale.value < 0 || evidence.scale.value > kLargestScale)
    refuse(evidence.rounding, text("rounding needs a scale from 2^0 to 2^", kLargestScale));
  const std::int64_t unit = std::int64_t{1} << evidence.scale.value;
  for (std::size_t place = 0; place < graph.links.size(); ++place) {
    const auto [u, v] = graph.ends.pairs[place];
    if ((graph.links[place].cost & (unit - 1)) != 0)
      refuse(evidence.rounding, text("the cost between nodes ", u, " and ", v, " is not whole"));
  }
  return unit;
}

}  // namespace

Audit::Audit(const detail::GraphData& graph, const Evidence& evidence)
    : graph_(with_same_nodes(graph, evidence)),
      evidence_(evidence),
      costs_(graph, evidence),
      reduced_(costs_, evidence) {
  add_rounded_bound(bound_);
  add_loss_of_rounding(bound_);
  costs_.add_others(reduced_.must_link_group, StatedCosts::Part::Repulsion, bound_);
  if (std::isfinite(evidence.hard.value)) {
    const LongSum other = bound_against_hard_costs();
    LongSum difference = other;
    difference.subtract(bound_);
    if (difference.below() < 0) bound_ = other;
  }
  bound_.add(-costs_.doubt());
}

double Audit::lower_bound() const {
  const double factor = evidence_.factor.value;
  return factor == 1 ? bound_.below() : std::nextafter(bound_.below() / factor, -HUGE_VAL);
}

bool Audit::falls_short_of(double claim) const {
  constexpr double kLastBits = 1e-12;
  // The solver may round the cost of a pair to the step beside this one.
  const auto pairs = static_cast<double>(graph_.absent ? costs_.edges().costs.size() : 0);
  const double doubt = 2 * costs_.doubt() + reduced_.steps.as_cost(pairs);
  return claim - lower_bound() > kLastBits * std::fabs(claim) + doubt / evidence_.factor.value;
}

void Audit::add_rounded_bound(LongSum& sum) const {
  const std::int64_t unit = checked_unit(evidence_, reduced_);
  const auto rounded_up = [unit](std::int64_t steps) { return (steps + unit - 1) & -unit; };
  const bool by_components = evidence_.rounding.value == Evidence::Rounding::Components;
  std::int64_t total = 0;
  for (const std::int64_t part : reduced_.least) total += by_components ? rounded_up(part) : part;
  sum.add(rounded_up(total), -evidence_.scale.value);
}

void Audit::add_loss_of_rounding(LongSum& sum) const {
  const detail::GraphData& edges = costs_.edges();
  std::int64_t raised = 0;
  for (std::size_t e = 0; e < edges.costs.size(); ++e) {
    const double cost = edges.costs[e];
    const double steps = reduced_.steps.of(cost);
    if (edges.u[e] == edges.v[e] || std::isinf(cost) || cost >= reduced_.steps.as_cost(steps))
      continue;
    sum.add(cost);
    raised += static_cast<std::int64_t>(steps);
  }
  sum.add(-raised, -evidence_.scale.value);
}

/// For the clusterings that go against a finite cost which was taken for a constraint.
LongSum Audit::bound_against_hard_costs() const {
  const detail::GraphData& edges = costs_.edges();
  LongSum sum;
  sum.add(evidence_.hard.value);
  for (std::size_t e = 0; e < edges.costs.size(); ++e) {
    if (edges.u[e] != edges.v[e] && std::isfinite(edges.costs[e]))
      sum.add(std::min(edges.costs[e], 0.0));
  }
  costs_.add_others(NodeSets(edges.nodes).firsts(), StatedCosts::Part::Repulsion, sum);
  return sum;
}

}  // namespace lacut::verification
