// A graph without its nodes that have no edges, so that those cost no more than their labels.
#pragma once

#include "lacut/solve.hpp"

namespace lacut::api {

/// Whether most of the nodes cannot have an edge.
inline bool is_mostly_isolated(Node nodes, std::int64_t edges) {
  constexpr std::int64_t kFewestWorthIt = 1000;
  return nodes > 4 * edges + kFewestWorthIt;
}

/// Solves the graph of the other nodes, and gives each isolated one a cluster of its own.
Result solve_linked_nodes(const Graph& graph, const Options& options);

}  // namespace lacut::api
