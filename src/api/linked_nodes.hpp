// A graph without its nodes that have no edges, so that those cost no more than their labels.
#pragma once

#include "graph/evidence.hpp"
#include "lacut/solve.hpp"

namespace lacut::api {

/// Whether most of the nodes cannot have an edge.
inline bool is_mostly_isolated(Node nodes, std::int64_t edges) {
  constexpr std::int64_t kFewestWorthIt = 1000;
  return nodes > 4 * edges + kFewestWorthIt;
}

class LinkedNodes {
 public:
  explicit LinkedNodes(const Graph& whole);

  /// Its nodes keep their names, for messages.
  const Graph& graph() const { return graph_; }

  /// Gives each isolated node a cluster of its own. Clusters stay numbered by their first node.
  std::vector<Node> labels_of_all(std::span<const Node> labels) const;

  /// Of the whole graph.
  Result solve(const Options& options) const;

 private:
  detail::Evidence on_all_nodes(detail::Evidence evidence) const;

  Graph whole_;
  std::vector<Node> linked_;
  Graph graph_;
};

}  // namespace lacut::api
