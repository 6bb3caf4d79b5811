// The levels between the input graph and its coarsest contraction: K = K₁ K₂ …
#pragma once

#include <vector>

#include "solver/run.hpp"

namespace lacut::solver {

/// One step to a smaller graph: a contraction, or the choice of the nodes that are still open.
class Level {
 public:
  explicit Level(Partition k) : k_(std::move(k)), nodes_(k_.nodes()) {}
  Level(Array<Index> open_nodes, Index nodes) : open_nodes_(std::move(open_nodes)), nodes_(nodes) {}

  bool is_contraction() const { return !k_.labels.empty(); }
  Index coarse_nodes() const { return is_contraction() ? k_.clusters : open_nodes_.size(); }

  /// A clustering of the smaller graph, as one of the larger.
  Partition project(Run& run, const Partition& coarse) const;

 private:
  Partition k_;
  Array<Index> open_nodes_;
  Index nodes_;
};

using Hierarchy = std::vector<Level>;

Partition project(Run& run, std::span<const Level> levels, Partition coarse);

/// The clustering that the levels amount to, on a graph of `nodes` nodes.
Partition flatten(Run& run, std::span<const Level> levels, Index nodes);

/// Along a chain of conflicts with rising costs only the last edge survives, and the levels would
/// be as many as the nodes. Noise in the order of the costs breaks such chains.
inline bool joins_few(const Partition& k) {
  constexpr Index kNodesPerJoin = 200;
  return k.nodes() - k.clusters < k.nodes() / kNodesPerJoin;
}

struct Coarsening {
  Level level;
  Matrix matrix;
};

/// The open part of A, unless it has that share of the nodes or more.
std::optional<Coarsening> drop_finished_nodes(Run& run, const Matrix& a, double largest_share);

}  // namespace lacut::solver
