// Products and renumberings of partitions.
#pragma once

#include "solver/primal/components.hpp"

namespace lacut::solver {

template <class Executor>
Partition compose(Executor& executor, const Partition& first, const Partition& second) {
  const Index* inner = first.labels.data();
  const Index* outer = second.labels.data();
  return {la::tabulate<Index>(executor, first.nodes(),
                              [=] LACUT_PORTABLE(Index v) { return outer[inner[v]]; }),
          second.clusters};
}

/// The smallest node of each cluster.
template <class Executor>
Array<Index> first_members(Executor& executor, const Partition& k) {
  Array<Index> members = la::filled(executor, k.clusters, la::kMaxIndex);
  Index* first = members.data();
  const Index* label = k.labels.data();
  executor.for_each(k.nodes(), [=] LACUT_PORTABLE(Index v) {
    la::atomic_keep_best(first + label[v], v, std::less<Index>{});
  });
  return members;
}

template <class Executor>
Partition renumber(Executor& executor, const Partition& k) {
  return number_by_leader(executor,
                          compose(executor, k, {first_members(executor, k), k.nodes()}).labels);
}

template <class Executor>
Partition coarsen(Executor& executor, const Partition& clustering, const Partition& k) {
  return compose(executor, {first_members(executor, k), k.nodes()}, clustering);
}

template <class Executor>
Partition name_by_hubs(Executor& executor, const Matrix& matrix, const Partition& k) {
  const MatrixView a = matrix.view();
  Array<Index> hubs = first_members(executor, k);
  Index* hub = hubs.data();
  const Index* label = k.labels.data();
  executor.for_each(k.nodes(), [=] LACUT_PORTABLE(Index v) {
    la::atomic_keep_best(hub + label[v], v, [=](Index one, Index other) {
      return a.length(one) != a.length(other) ? a.length(one) > a.length(other) : one < other;
    });
  });
  return compose(executor, k, {std::move(hubs), k.nodes()});
}

template <class Executor>
Partition agreement(Executor& executor, const Matrix& matrix, const Partition& first,
                    const Partition& second) {
  const MatrixView a = matrix.view();
  const Index* one = first.labels.data();
  const Index* other = second.labels.data();
  return components(executor, matrix.rows(), matrix.row_range(),
                    [=] LACUT_PORTABLE(Index u, DisjointSets sets) {
                      for (Index e = a.begin(u); e < a.end(u); ++e) {
                        const Index v = a.columns[e];
                        if (v < u && one[u] == one[v] && other[u] == other[v]) sets.unite(u, v);
                      }
                    });
}

template <class Executor>
Cost cut_cost(Executor& executor, const Matrix& matrix, const Partition& k) {
  const MatrixView a = matrix.view();
  const Index* label = k.labels.data();
  const Cost twice = la::sum<Cost>(executor, matrix.row_range(), [=] LACUT_PORTABLE(Index u) {
    Cost cut = 0;
    for (Index e = a.begin(u); e < a.end(u); ++e) {
      const Cost finite = a.values[e] == kCannotLink ? 0 : a.values[e];
      cut += finite * static_cast<int>(label[u] != label[a.columns[e]]);
    }
    return cut;
  });
  return twice / 2;
}

}  // namespace lacut::solver
