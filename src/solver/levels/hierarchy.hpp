// The way from the input graph to its coarsest contraction: K = K₁ K₂ …
#pragma once

#include <vector>

#include "solver/levels/level.hpp"

namespace lacut::solver {

/// From one level to a smaller one: a contraction, or the choice of the nodes that are still open.
class Reduction {
 public:
  explicit Reduction(Partition k) : k_(std::move(k)), nodes_(k_.nodes()) {}
  Reduction(Array<Index> open_nodes, Index nodes)
      : open_nodes_(std::move(open_nodes)), nodes_(nodes) {}

  bool is_contraction() const { return !k_.labels.empty(); }
  Index coarse_nodes() const { return is_contraction() ? k_.clusters : open_nodes_.size(); }

  /// On the host, the node of the smaller graph for each of the larger, or kNone.
  std::vector<Index> targets() const;
  /// A clustering of the smaller graph, as one of the larger.
  Partition project(Run& run, const Partition& coarse) const;

 private:
  Partition k_;
  Array<Index> open_nodes_;
  Index nodes_;
};

using Hierarchy = std::vector<Reduction>;

/// The contractions of a solve. Each descent starts from the input's nodes. A second one begins
/// with the clusters of the first, and goes on under the input's own costs.
using Descents = std::vector<Hierarchy>;

Partition project(Run& run, std::span<const Reduction> reductions, Partition coarse);

/// The clustering that the reductions amount to, on a graph of `nodes` nodes.
Partition flatten(Run& run, std::span<const Reduction> reductions, Index nodes);

/// Replaces the level by its open nodes, if enough are finished to repay the copy.
void drop_finished_nodes(Run& run, Level& level, Hierarchy& reductions, double largest_open_share);

}  // namespace lacut::solver
