// A lifted multicut problem: every edge pays, but only base edges connect a cluster.
#pragma once

#include "solver/hierarchy.hpp"

namespace lacut::solver::lifted {

struct Graph {
  const Matrix& costs;  ///< A, of all edges
  const Matrix& base;   ///< G, with a positive entry for each base edge
};

struct Contracted {
  Matrix costs;
  Matrix base;

  Graph graph() const { return {costs, base}; }
};

/// Kᵀ A K and Kᵀ G K.
inline Contracted contract(Run& run, const Graph& graph, const Partition& k) {
  return {run.contract(graph.costs, k), run.contract(graph.base, k)};
}

/// A⁺⟨G⟩ + A⁻: only base edges can be chosen, and every repulsive edge is a conflict.
inline Matrix joinable(Run& run, const Graph& graph) {
  run.add_work(graph.costs.row_range().work);
  return run.timed(Phase::Select,
                   [&] { return run.selection().mask_attraction(graph.costs, graph.base); });
}

}  // namespace lacut::solver::lifted
