// What the parallel steps run on.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "solver/interfaces/input.hpp"

namespace lacut::solver {

using la::keep_if;

template <class Executor>
struct Machine {
  Executor& executor;
  typename Executor::Products& products;
  const Stop& stop;
};

/// The upper triangles of A⁺ and of A⁻, which hold each edge once.
struct IsUpperAttractive {
  LACUT_PORTABLE bool operator()(const Entry& e) const {
    return la::all_of(e.row < e.column, 0 < e.value);
  }
};
struct IsUpperRepulsive {
  LACUT_PORTABLE bool operator()(const Entry& e) const {
    return la::all_of(e.row < e.column, e.value < 0);
  }
};

/// The sum and the count of the entries whose value passes keep().
template <class Executor, class Keep>
la::SumAndCount sum_entries(Executor& executor, const Matrix& a, Keep keep) {
  return executor.sum_where(
      a.entries(), [value = a.values.view()] LACUT_BODY(Index e) { return value[e]; }, keep);
}

/// The sum in each of so many rows over the entries term(0), term(1), …, whose values are whole.
/// A run of terms in one row is added at once, or the threads would queue for a giant's sum.
template <class Executor, class Term>
Array<std::int64_t> sums_by_row(Executor& executor, Index rows, Index terms, Term term) {
  constexpr Index kRun = 64;  // few enough for one thread of a device
  Array<std::int64_t> sums = la::filled<std::int64_t>(executor, rows, 0);
  executor.for_each(la::Range((terms + kRun - 1) / kRun, terms),
                    [=, sum = sums.view()] LACUT_BODY(Index run) {
                      Entry total = term(run * kRun);
                      for (Index i = run * kRun + 1; i < terms && i < (run + 1) * kRun; ++i) {
                        const Entry next = term(i);
                        if (next.row == total.row) {
                          total.value += next.value;
                        } else if (next.value != 0) {
                          la::atomic_add(&sum[total.row], static_cast<std::int64_t>(total.value));
                          total = next;
                        }
                      }
                      la::atomic_add(&sum[total.row], static_cast<std::int64_t>(total.value));
                    });
  return sums;
}

/// The entries as edges, and then those of `more`.
template <class Executor>
EdgeArrays to_edges(Executor& executor, Index nodes, Array<Entry> entries, const Edges& more = {}) {
  la::Memory& memory = executor.memory();
  const Index count = la::checked_index(std::int64_t{entries.size()} + more.count);
  EdgeArrays edges{nodes, {memory, count}, {memory, count}, {memory, count}};
  executor.for_each(count,
                    [more, listed = entries.size(), entry = entries.view(), u = edges.u.view(),
                     v = edges.v.view(), cost = edges.costs.view()] LACUT_BODY(Index e) {
                      const Entry edge = e < listed ? entry[e] : more[e - listed];
                      u[e] = edge.row;
                      v[e] = edge.column;
                      cost[e] = edge.value;
                    });
  entries = {};  // a parameter would live until its caller's statement ends
  return edges;
}

/// offdiag(E + Eᵀ) for a list of entries.
template <class Executor>
Matrix symmetric_matrix(Machine<Executor> machine, Index nodes, Array<Entry> entries,
                        const la::Grid& grid) {
  return machine.products.symmetrize(to_edges(machine.executor, nodes, std::move(entries)).view(),
                                     grid);
}

}  // namespace lacut::solver
