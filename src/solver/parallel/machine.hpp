// What the parallel steps run on.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "solver/steps/types.hpp"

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
