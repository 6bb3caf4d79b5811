// Connected components by lock-free union-find. The smallest node of a set is its root, so the
// result does not depend on which thread came first.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "solver/steps.hpp"

namespace lacut::solver {

struct DisjointSets {
  Index* parent;

  LACUT_PORTABLE Index find(Index node) const {
    while (true) {
      const Index above = la::atomic_load(parent + node);
      const Index next = la::atomic_load(parent + above);
      if (next == above) return above;
      la::atomic_store(parent + node, next);  // path halving: any ancestor is a valid parent
      node = next;
    }
  }

  LACUT_PORTABLE void unite(Index u, Index v) const {
    for (u = find(u), v = find(v); u != v; u = find(u), v = find(v)) {
      const Index larger = std::max(u, v);
      if (la::compare_and_swap(parent + larger, larger, std::min(u, v)) == larger) return;
    }
  }
};

/// K from the first node of each node's cluster.
template <class Executor>
Partition number_by_leader(Executor& executor, Array<Index> leaders) {
  Index* leader = leaders.data();
  Array<Index> numbers = la::tabulate<Index>(
      executor, leaders.size(), [=] LACUT_PORTABLE(Index v) { return leader[v] == v ? 1 : 0; });
  const Index clusters = executor.exclusive_scan(numbers);
  const Index* number = numbers.data();
  executor.for_each(leaders.size(), [=] LACUT_PORTABLE(Index v) { leader[v] = number[leader[v]]; });
  return {std::move(leaders), clusters};
}

/// The components that link(i, sets) forms for all i of the range.
template <class Executor, class Link>
Partition components(Executor& executor, Index nodes, la::Range range, Link link) {
  Array<Index> parents = la::sequence(executor, nodes);
  const DisjointSets sets{parents.data()};
  executor.for_each(range, [=] LACUT_PORTABLE(Index i) { link(i, sets); });
  return number_by_leader(
      executor,
      la::tabulate<Index>(executor, nodes, [=] LACUT_PORTABLE(Index v) { return sets.find(v); }));
}

template <class Executor>
Partition connected_parts(Executor& executor, const Edges& edges, const Partition& k) {
  const Index* label = k.labels.data();
  return components(executor, k.nodes(), edges.count,
                    [=] LACUT_PORTABLE(Index e, DisjointSets sets) {
                      const Index u = edges.rows[e];
                      const Index v = edges.columns[e];
                      if (label[u] == label[v]) sets.unite(u, v);
                    });
}

}  // namespace lacut::solver
