// The part of a graph that is still open. A node without attractive edges never gains one, joins
// nothing and lies on no conflicted cycle, so later levels need not carry it along.
#pragma once

#include "solver/bookkeeping.hpp"
#include "solver/primal/partitions.hpp"

namespace lacut::solver {

template <class Executor>
Array<Index> open_nodes(Executor& executor, const Matrix& a) {
  const Array<Cost> strongest = la::tabulate_rows<Cost>(
      executor, a, 0.0, [] LACUT_PORTABLE(const Entry& e) { return e.value; }, la::Maximum{},
      [] LACUT_PORTABLE(Index, Cost most) { return most; });
  const Cost* cost = strongest.data();
  return la::indices_where(executor, a.rows(), [=] LACUT_PORTABLE(Index u) { return cost[u] > 0; });
}

/// For each of `count` nodes, its place in the list, or kNone.
template <class Executor>
Array<Index> places_in(Executor& executor, const Array<Index>& nodes, Index count) {
  Array<Index> places = la::filled(executor, count, kNone);
  Index* place = places.data();
  const Index* node = nodes.data();
  executor.for_each(nodes.size(), [=] LACUT_PORTABLE(Index i) { place[node[i]] = i; });
  return places;
}

template <class Executor>
Matrix submatrix(Executor& executor, const Matrix& matrix, const Array<Index>& nodes) {
  const MatrixView a = matrix.view();
  const Array<Index> places = places_in(executor, nodes, matrix.rows());
  const Index* place = places.data();
  const Index* node = nodes.data();
  const la::Range rows = matrix.some_rows(nodes.size());
  Matrix result = la::allocate_rows<Cost>(executor, rows, [=] LACUT_PORTABLE(Index i) {
    Index length = 0;
    for (Index e = a.begin(node[i]), end = a.end(node[i]); e < end; ++e) {
      length += int{place[a.columns[e]] != kNone};
    }
    return length;
  });
  const Index* offsets = result.offsets.data();
  Index* columns = result.columns.data();
  Cost* values = result.values.data();
  executor.for_each(rows, [=] LACUT_PORTABLE(Index i) {
    // An entry that is left out is overwritten by the next, which saves a branch.
    for (Index e = a.begin(node[i]), next = offsets[i], end = offsets[i + 1]; next < end; ++e) {
      const Index column = place[a.columns[e]];
      columns[next] = column;
      values[next] = a.values[e];
      next += int{column != kNone};
    }
  });
  return result;
}

template <class Executor>
Partition extend(Executor& executor, const Partition& k, const Array<Index>& nodes, Index count) {
  Array<Index> first = first_members(executor, k);
  Array<Index> leaders = la::sequence(executor, count);
  Index* leader = leaders.data();
  const Index* first_member = first.data();
  const Index* label = k.labels.data();
  const Index* node = nodes.data();
  executor.for_each(nodes.size(), [=] LACUT_PORTABLE(Index i) {
    leader[node[i]] = node[first_member[label[i]]];
  });
  return number_by_leader(executor, std::move(leaders));
}

}  // namespace lacut::solver
