// Rolls back the moves that never paid. Moves that do not interact change the objective
// independently, so each group of interacting moves is kept or undone by its own gain. One bad
// gamble then does not spoil the good ones elsewhere in the graph.
#pragma once

#include "solver/primal/components.hpp"
#include "solver/refine/moves.hpp"

namespace lacut::solver {

template <class Executor>
Cost roll_back_losses(Executor& executor, const Matrix& matrix, const Partition& earlier,
                      MoveState& state) {
  const MatrixView a = matrix.view();
  const Index* before = earlier.labels.data();
  Index* after = state.clustering.labels.data();
  const Array<Index> moved_nodes = la::indices_where(
      executor, matrix.rows(), [=] LACUT_PORTABLE(Index v) { return before[v] != after[v]; });
  const Index* moved = moved_nodes.data();
  const Index count = moved_nodes.size();

  Index* index_of = state.proposal_of.data();
  executor.for_each(count, [=] LACUT_PORTABLE(Index i) { index_of[moved[i]] = i; });
  Array<Cost> node_gains(executor.memory(), count);
  Cost* twice_gain = node_gains.data();
  const Partition groups = components(
      executor, count, matrix.some_rows(count), [=] LACUT_PORTABLE(Index i, DisjointSets sets) {
        const Index v = moved[i];
        twice_gain[i] = 0;
        for (Index e = a.begin(v); e < a.end(v); ++e) {
          const Index w = a.columns[e];
          const int was_joined = int{before[v] == before[w]};
          int change = 2 * (int{after[v] == before[w]} - was_joined);
          if (interaction(before[v], after[v], before[w], after[w]) != 0) {
            sets.unite(i, index_of[w]);
            change = int{after[v] == after[w]} - was_joined;  // w adds the other half
          }
          if (change != 0) twice_gain[i] += change * a.values[e];
        }
      });

  Array<std::int64_t> group_gains = la::filled<std::int64_t>(executor, groups.clusters, 0);
  std::int64_t* group_gain = group_gains.data();
  const Index* group = groups.labels.data();
  executor.for_each(count, [=] LACUT_PORTABLE(Index i) {
    la::atomic_add(group_gain + group[i], static_cast<std::int64_t>(twice_gain[i]));
  });
  const Cost kept = la::sum<Cost>(executor, count, [=] LACUT_PORTABLE(Index i) {
    const Index v = moved[i];
    index_of[v] = kNone;
    if (group_gain[group[i]] >= 0) return twice_gain[i];
    after[v] = before[v];
    return 0.0;
  });
  return kept / 2;
}

}  // namespace lacut::solver
