// The graph in whole numbers, after the certificate's reductions and with its multipliers taken
// off.
#pragma once

#include "verify/stated_costs.hpp"

namespace lacut::verification {

/// From a cost to a whole number of steps.
class Steps {
 public:
  explicit Steps(const detail::Evidence& evidence)
      : scale_(std::ldexp(1.0, evidence.scale.value)), hard_(evidence.hard.value) {}

  bool is_constraint(double cost) const { return std::fabs(cost) >= hard_; }
  /// The nearest, but 0 only for a cost of 0 and for a constraint.
  double of(double cost) const {
    if (cost == 0 || is_constraint(cost)) return 0;
    return std::copysign(std::max(std::rint(std::fabs(cost) * scale_), 1.0), cost);
  }
  double as_cost(double steps) const { return steps / scale_; }

 private:
  double scale_;
  double hard_;
};

/// The edges between two groups of nodes, or a chord.
struct Link {
  std::int64_t cost = 0;
  std::int64_t reparametrised = 0;
  bool is_apart = false;  ///< it has a cannot-link edge

  /// What it pays at least.
  std::int64_t least() const { return is_apart || reparametrised < 0 ? reparametrised : 0; }
};

struct ReducedGraph {
  /// Refuses a reduction that is not justified.
  ReducedGraph(const StatedCosts& costs, const detail::Evidence& evidence);

  Steps steps;
  std::vector<Node> must_link_group;  ///< of each node, by its first
  std::vector<Node> group;            ///< the same after all reductions
  /// Of groups. The items are the edges, and then the sides of the triangles.
  DistinctPairs ends;
  std::vector<Link> links;  ///< for each of those pairs
  /// Of each group, by its first node: attractive links and triangles connect them.
  std::vector<Node> component;
  /// For each of those first nodes, what its links and triangles pay at least. A link between two
  /// components counts for one of them.
  std::vector<std::int64_t> least;
};

}  // namespace lacut::verification
