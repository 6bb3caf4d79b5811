// Rolls back the moves that never paid. Moves that do not interact change the objective
// independently, so each group of interacting moves is kept or undone by its own gain. One bad
// gamble then does not spoil the good ones elsewhere in the graph.
#pragma once

#include "solver/steps/components.hpp"

namespace lacut::solver {

/// What two moves gain beyond their own gains, for each unit of cost on the edge between them.
LACUT_PORTABLE inline int interaction(Index from, Index to, Index other_from, Index other_to) {
  return int{to == other_to} - int{to == other_from} - int{from == other_to} +
         int{from == other_from};
}

template <class Executor>
void undo_losing_groups(Executor& executor, const Matrix& a, View<const Index> before,
                        View<Index> after) {
  const auto moved = executor.select_rows(
      a, a.rows(), [=] LACUT_BODY(Index v) { return keep_if(before[v] != after[v], v); });
  // Only the places of the nodes that moved are used.
  Array<Index> parents(executor.memory(), a.rows());
  Array<std::int64_t> gains(executor.memory(), a.rows());
  const DisjointSets groups{parents.data()};
  const View<std::int64_t> twice_gain = gains.view();
  executor.for_each_row(moved, [=] LACUT_BODY(Index v) { groups.parent[v] = v; });

  const auto unite_and_gain = [=] LACUT_BODY(const Entry& e) {
    const auto [v, w, cost] = e;
    const int was_joined = int{before[v] == before[w]};
    int change = 2 * (int{after[v] == before[w]} - was_joined);
    if (interaction(before[v], after[v], before[w], after[w]) != 0) {
      groups.unite(v, w);
      change = int{after[v] == after[w]} - was_joined;  // w adds the other half
    }
    return change != 0 ? change * cost : 0;
  };
  executor.reduce_rows(moved, 0.0, unite_and_gain, la::Plus{}, [=] LACUT_BODY(Index v, Cost total) {
    twice_gain[v] = static_cast<std::int64_t>(total);
  });
  executor.for_each_row(moved, [=] LACUT_BODY(Index v) {
    const Index root = groups.find(v);
    if (root != v) la::atomic_add(&twice_gain[root], twice_gain[v]);
  });
  executor.for_each_row(moved, [=] LACUT_BODY(Index v) {
    if (twice_gain[groups.find(v)] < 0) after[v] = before[v];
  });
}

}  // namespace lacut::solver
