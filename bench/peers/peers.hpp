// Sequential solvers from the literature, written to be fast, so that comparing with them is fair.
// They take each edge once, with finite costs.
#pragma once

#include "lacut/graph.hpp"

namespace lacut::peers {

enum class Rule {
  Additive,  ///< GAEC: contract the most attractive edge
  Fixation,  ///< GEF: take edges by |cost|, and never contract one that was found repulsive
  Balanced,  ///< BEC: contract the edge that is most attractive for each node that it joins
};

std::vector<Node> contract_greedily(const Graph& graph, Rule rule);

/// ICP: the lower bound from packing shortest conflicted cycles.
double pack_cycles(const Graph& graph);

class Sets {
 public:
  explicit Sets(Node count) : parent_(count) {
    for (Node node = 0; node < count; ++node) parent_[node] = node;
  }

  Node find(Node node) {
    while (parent_[node] != node) node = parent_[node] = parent_[parent_[node]];
    return node;
  }
  void attach(Node node, Node to) { parent_[find(node)] = find(to); }

 private:
  std::vector<Node> parent_;
};

}  // namespace lacut::peers
