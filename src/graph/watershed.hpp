// The seeded watershed of a graph: its maximum spanning forest with one seed in each tree.
#pragma once

#include "lacut/graph.hpp"

namespace lacut::detail {

struct Contacts {
  std::span<const Node> u;
  std::span<const Node> v;
  std::span<const double> strengths;
};

/// For each node, the seed to which the strongest contacts lead. Nodes that reach no seed get one
/// node of their component. The answer does not depend on the threads.
std::vector<Node> watershed(const Contacts& contacts, std::span<const bool> is_seed, int threads);

}  // namespace lacut::detail
