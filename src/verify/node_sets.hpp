// Sets of nodes, and pairs of them, in linear time.
#pragma once

#include <algorithm>
#include <numeric>

#include "graph/evidence.hpp"

namespace lacut::verification {

using Pair = detail::Evidence::Pair;

inline constexpr std::int32_t kNoPair = -1;

class NodeSets {
 public:
  explicit NodeSets(Node nodes) : parents_(nodes) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  void join(Node u, Node v) {
    u = first_of(u);
    v = first_of(v);
    parents_[std::max(u, v)] = std::min(u, v);
  }

  /// For each node, the first of its set. It changes with the next join.
  const std::vector<Node>& firsts() {
    for (Node& parent : parents_) parent = parents_[parent];
    return parents_;
  }

 private:
  Node first_of(Node node) {
    while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
    return node;
  }

  std::vector<Node> parents_;
};

struct DistinctPairs {
  std::vector<Pair> pairs;            ///< the smaller node first, and in its ascending order
  std::vector<std::int32_t> of_item;  ///< its place among those, or kNoPair if its ends are equal
};

/// Among ends_of(0) … ends_of(items − 1), of which there are fewer than 2³¹.
template <class EndsOf>
DistinctPairs distinct_pairs(Node nodes, std::size_t items, EndsOf ends_of) {
  struct Partner {
    Node node;
    std::int32_t item;
  };
  std::vector<std::int32_t> next(nodes + 1);
  for (std::size_t item = 0; item < items; ++item) ++next[std::ranges::min(ends_of(item)) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Partner> by_smaller_node(items);
  for (std::size_t item = 0; item < items; ++item) {
    const auto [u, v] = ends_of(item);
    by_smaller_node[next[std::min(u, v)]++] = {std::max(u, v), static_cast<std::int32_t>(item)};
  }

  DistinctPairs found{{}, std::vector(items, kNoPair)};
  std::vector last_pair_with(nodes, kNoPair);
  for (Node u = 0, place = 0; u < nodes; ++u) {
    for (const auto first_pair = std::ssize(found.pairs); place < next[u]; ++place) {
      const auto [v, item] = by_smaller_node[place];
      if (v == u) continue;
      if (last_pair_with[v] < first_pair) {
        last_pair_with[v] = static_cast<std::int32_t>(found.pairs.size());
        found.pairs.push_back({u, v});
      }
      found.of_item[item] = last_pair_with[v];
    }
  }
  return found;
}

}  // namespace lacut::verification
