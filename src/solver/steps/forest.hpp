// The maximum spanning forest without conflicts.
//
// The weakest edge on a forest path is the weakest of those chosen on the way up Borůvka's tree
// from both its ends (King's lemma). So each repulsive edge finds that edge in a few steps, and
// all of them in parallel.
#pragma once

#include "solver/steps/boruvka.hpp"

namespace lacut::solver {

/// For each vertex below the top layer, the top of its tree.
template <class Executor>
Array<Index> roots_of(Executor& executor, const BoruvkaTree& tree) {
  const Index top = tree.top_start();
  Array<Index> roots(executor.memory(), top);
  for (std::size_t layer = tree.layer_starts.size() - 2; layer > 0; --layer) {
    const Index start = tree.layer_starts[layer - 1];
    executor.for_each(
        tree.layer_starts[layer] - start,
        [=, root = roots.view(), vertex = tree.vertices.view()] LACUT_BODY(Index i) {
          const Index parent = vertex[start + i].parent;
          root[start + i] = parent == kNone ? start + i : parent < top ? root[parent] : parent;
        });
  }
  return roots;
}

/// The repulsive edges inside a tree of the forest.
template <class Executor>
Array<la::Position> conflicts_in(Executor& executor, const Matrix& a, const BoruvkaTree& tree) {
  const Array<Index> roots = roots_of(executor, tree);
  return executor.template collect_entries<la::Position>(
      a, a.entries() / 2, IsUpperRepulsive{}, [root = roots.view()] LACUT_BODY(const Entry& e) {
        return keep_if(root[e.row] == root[e.column], la::Position{e.row, e.column});
      });
}

/// A vertex that chose the weakest edge between two nodes of one tree.
LACUT_PORTABLE inline Index weakest_between(View<const Vertex> vertex, Index x, Index y) {
  Index weakest = x;
  Rank least_rank = vertex[x].rank;
  Index least_u = vertex[x].u;
  const auto consider = [&](Index other) {
    // By (rank, u).
    const bool is_weaker = vertex[other].rank < least_rank + int{vertex[other].u < least_u};
    weakest = is_weaker ? other : weakest;
    least_u = is_weaker ? vertex[other].u : least_u;
    least_rank = is_weaker ? vertex[other].rank : least_rank;
  };
  for (; x != y; x = vertex[x].parent, y = vertex[y].parent) {
    consider(x);
    consider(y);
  }
  return weakest;
}

/// A flag for each vertex whose edge is the weakest on the path of some conflict.
template <class Executor>
Array<std::uint8_t> weakest_edges(Executor& executor, const Matrix& a, const BoruvkaTree& tree) {
  const Array<la::Position> conflicts = conflicts_in(executor, a, tree);
  const View<const la::Position> conflict = conflicts.view();
  const View<const Vertex> vertex = tree.vertices.view();
  Array<std::uint8_t> flags = la::filled<std::uint8_t>(executor, tree.top_start(), 0);
  executor.for_each_scattered(
      conflicts.size(), [=] LACUT_BODY(Index i) { return &vertex[conflict[i].column]; },
      [=, is_weakest = flags.view()] LACUT_BODY(Index i) {
        const Index weakest = weakest_between(vertex, conflict[i].row, conflict[i].column);
        la::atomic_store<std::uint8_t>(&is_weakest[weakest], 1);
      });
  return flags;
}

template <class Executor>
Partition conflict_free_forest(Executor& executor, const Matrix& a, const Ranking& ranking,
                               const Stop& stop) {
  const BoruvkaTree tree = boruvka(executor, a, ranking, stop);
  if (stop.cuts_short(a)) return {la::sequence(executor, a.rows()), a.rows()};
  const Array<std::uint8_t> flags = weakest_edges(executor, a, tree);
  const View<const Vertex> vertex = tree.vertices.view();
  const auto has_kept_edge = [vertex, twin = tree.twins.view(),
                              is_removed = flags.view()] LACUT_BODY(Index x) {
    return la::all_of(vertex[x].parent != kNone, x <= twin[x],
                      (is_removed[x] | is_removed[twin[x]]) == 0);
  };
  Components trees(executor, a.rows());
  executor.for_each_where(tree.top_start(), has_kept_edge,
                          [vertex, seed = ranking.seed, sets = trees.sets()] LACUT_BODY(Index x) {
                            sets.unite(vertex[x].u, other_end(vertex[x].u, vertex[x].rank, seed));
                          });
  return trees.partition();
}

}  // namespace lacut::solver
