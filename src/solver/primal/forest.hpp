// The maximum spanning forest without conflicts.
//
// The weakest edge on a forest path is the weakest of those chosen on the way up Borůvka's tree
// from both its ends (King's lemma). So each repulsive edge finds its culprit in a few steps, and
// all of them in parallel.
#pragma once

#include "solver/primal/boruvka.hpp"

namespace lacut::solver {

/// For each vertex, the top of its tree.
template <class Executor>
Array<Index> roots_of(Executor& executor, const BoruvkaTree& tree) {
  Array<Index> roots(executor.memory(), tree.size());
  Index* root = roots.data();
  const Vertex* vertex = tree.vertices.data();
  for (std::size_t layer = tree.layer_starts.size() - 1; layer > 0; --layer) {
    const Index start = tree.layer_starts[layer - 1];
    executor.for_each(tree.layer_starts[layer] - start, [=] LACUT_PORTABLE(Index i) {
      const Index parent = vertex[start + i].parent;
      root[start + i] = parent == kNone ? start + i : root[parent];
    });
  }
  return roots;
}

/// The repulsive edges inside a tree of the forest.
template <class Executor>
Array<la::Position> conflicts_in(Executor& executor, const Matrix& a, const BoruvkaTree& tree) {
  const Array<Index> roots = roots_of(executor, tree);
  const Index* root = roots.data();
  return executor.template collect_entries<la::Position>(
      a, a.entries() / 2, IsUpperRepulsive{},
      [=] LACUT_PORTABLE(const Entry& e, Sink<la::Position>& sink) {
        sink.push_if(root[e.row] == root[e.column], {e.row, e.column});
      });
}

/// A vertex that chose the weakest edge between two nodes of one tree.
LACUT_PORTABLE inline Index weakest_between(const Vertex* vertex, Index x, Index y) {
  Index weakest = x;
  Rank least_rank = vertex[x].rank;
  Index least_u = vertex[x].u;
  const auto consider = [&](Index other) {
    // By (rank, u), without a branch.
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
Array<std::uint8_t> culprits(Executor& executor, const Matrix& a, const BoruvkaTree& tree) {
  const Array<la::Position> conflicts = conflicts_in(executor, a, tree);
  Array<std::uint8_t> flags = la::filled<std::uint8_t>(executor, tree.size(), 0);
  const la::Position* conflict = conflicts.data();
  const Index last = conflicts.size() - 1;
  const Vertex* vertex = tree.vertices.data();
  std::uint8_t* is_culprit = flags.data();
  executor.for_each(conflicts.size(), [=] LACUT_PORTABLE(Index i) {
    // The lowest two layers are the ones that outgrow the cache.
    constexpr Index kAhead = 8;
    la::prefetch(vertex + conflict[std::min(i + 2 * kAhead, last)].column);
    la::prefetch(vertex + vertex[conflict[std::min(i + kAhead, last)].column].parent);
    const Index weakest = weakest_between(vertex, conflict[i].row, conflict[i].column);
    la::atomic_store<std::uint8_t>(is_culprit + weakest, 1);
  });
  return flags;
}

template <class Executor>
Partition forest(Executor& executor, const Matrix& a, const ForestRule& rule) {
  const BoruvkaTree tree = boruvka(executor, a, rule);
  if (rule.stop.cuts_short(a)) return {la::sequence(executor, a.rows()), a.rows()};
  const Array<std::uint8_t> flags = culprits(executor, a, tree);
  const std::uint8_t* is_culprit = flags.data();
  const Vertex* vertex = tree.vertices.data();
  const Index* twin = tree.twins.data();
  const Array<Index> kept_vertices =
      la::indices_where(executor, tree.size(), [=] LACUT_PORTABLE(Index x) {
        return la::all_of(vertex[x].parent != kNone, x <= twin[x],
                          (is_culprit[x] | is_culprit[twin[x]]) == 0);
      });
  const Index* kept = kept_vertices.data();
  const Seed seed = rule.seed;
  return components(executor, a.rows(), kept_vertices.size(),
                    [=] LACUT_PORTABLE(Index i, DisjointSets sets) {
                      const Vertex& chosen = vertex[kept[i]];
                      sets.unite(chosen.u, other_end(chosen.u, chosen.rank, seed));
                    });
}

}  // namespace lacut::solver
