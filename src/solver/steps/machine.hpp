// What the parallel steps run on.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "solver/interfaces/types.hpp"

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

/// offdiag(E + Eᵀ) for a list of entries.
template <class Executor>
Matrix symmetric_matrix(Machine<Executor> machine, Index nodes, const Array<Entry>& entries,
                        const la::Grid& grid) {
  la::Memory& memory = machine.executor.memory();
  Array<Index> rows(memory, entries.size());
  Array<Index> columns(memory, entries.size());
  Array<Cost> values(memory, entries.size());
  machine.executor.for_each(entries.size(),
                            [entry = entries.view(), row = rows.view(), column = columns.view(),
                             value = values.view()] LACUT_BODY(Index i) {
                              row[i] = entry[i].row;
                              column[i] = entry[i].column;
                              value[i] = entry[i].value;
                            });
  return machine.products.symmetrize(
      {nodes, entries.size(), rows.data(), columns.data(), values.data()}, grid);
}

}  // namespace lacut::solver
