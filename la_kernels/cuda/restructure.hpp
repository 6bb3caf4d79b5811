// Matrices made of the entries of others. All rows are sorted, and stay so.
#pragma once

#include "cuda/executor.hpp"

namespace lacut::la::cuda {

template <class Value>
struct Cell {
  Index column;
  Value value;
};

/// The chosen ones of some entries. Row i starts at the entry start_of(i), and e becomes
/// cell_of(e).
template <class Value, class System, class StartOf, class CellOf>
Csr<Value> chosen_entries(Executor<System>& executor, const Choice& choice, Index rows,
                          Index entries, StartOf start_of, CellOf cell_of) {
  const Index chosen = choice.before.read_last();
  Memory& memory = executor.memory();
  Csr<Value> result{{memory, rows + 1}, {memory, chosen}, {memory, chosen}};
  const auto write = [=, place = choice.view(), offsets = result.offsets.view(),
                      columns = result.columns.view(),
                      values = result.values.view()] LACUT_BODY(Index i) {
    if (i <= rows) offsets[i] = i < rows ? place[start_of(i)] : chosen;
    if (i >= entries || !place.holds(i)) return;
    const Cell<Value> cell = cell_of(i);
    const Index to = place[i];
    columns[to] = cell.column;
    values[to] = cell.value;
  };
  executor.for_each(std::max(rows + 1, entries), write);
  return result;
}

/// The entries e of each row for which keep(row, e) holds, with the values value_of(e).
template <class System, class Value, class Keep, class ValueOf>
Csr<Value> entries_where(Executor<System>& executor, const Csr<Value>& matrix, Keep keep,
                         ValueOf value_of) {
  const CsrView<Value> a = matrix.view();
  return chosen_entries<Value>(
      executor, executor.choose_entries(matrix, keep), matrix.rows(), matrix.entries(),
      [a] LACUT_BODY(Index row) { return a.begin(row); },
      [a, value_of] LACUT_BODY(Index e) {
        return Cell<Value>{a.columns[e], value_of(e)};
      });
}

template <class System, class Value, class Keep>
Csr<Value> entries_where(Executor<System>& executor, const Csr<Value>& matrix, Keep keep) {
  return entries_where(executor, matrix, keep,
                       [value = matrix.values.view()] LACUT_BODY(Index e) { return value[e]; });
}

template <class System>
Matrix sorted_entries_from(Executor<System>& executor, const Matrix& matrix, double least) {
  return entries_where(executor, matrix,
                       [least, value = matrix.values.view()] LACUT_BODY(Index, Index e) {
                         return value[e] >= least;
                       });
}

template <class System>
Matrix principal_submatrix(Executor<System>& executor, const Matrix& matrix,
                           const Array<Index>& rows) {
  const MatrixView a = matrix.view();
  const Array<Index> places = places_in(executor, rows, matrix.rows());
  const View<const Index> place = places.view();
  const Choice choice = executor.choose_entries(matrix, [a, place] LACUT_BODY(Index row, Index e) {
    return place[row] != kNone && place[a.columns[e]] != kNone;
  });
  return chosen_entries<double>(
      executor, choice, rows.size(), matrix.entries(),
      [a, row = rows.view()] LACUT_BODY(Index i) { return a.begin(row[i]); },
      [a, place] LACUT_BODY(Index e) {
        return Cell<double>{place[a.columns[e]], a.values[e]};
      });
}

template <class System>
Array<EntryPair> find_entries(Executor<System>& executor, const Matrix& matrix,
                              const Array<Position>& positions) {
  return tabulate<EntryPair>(executor, positions.size(),
                             [a = matrix.view(), at = positions.view()] LACUT_BODY(Index i) {
                               return EntryPair{find_entry(a, at[i].row, at[i].column),
                                                find_entry(a, at[i].column, at[i].row)};
                             });
}

template <class System, class Value>
Array<double> values_by_mask(Executor<System>& executor, const Matrix& matrix, const Matrix& mask,
                             const Value& value) {
  Array<double> result(executor.memory(), matrix.entries());
  for_each_item(executor, segments_of(matrix),
                [value, a = matrix.view(), m = mask.view(), out = result.view()] LACUT_BODY(
                    Index row, Index e) {
                  out[e] = value(a.values[e], find_entry(m, row, a.columns[e]) != kNone);
                });
  return result;
}

/// A merge: an entry is preceded by those of its own matrix, and by the other's that it seeks past.
template <class System>
void fill_sum(Executor<System>& executor, const Matrix& first, const Matrix& second, Matrix& sum) {
  for (const Matrix* part : {&first, &second}) {
    const MatrixView other = (part == &first ? second : first).view();
    for_each_item(executor, segments_of(*part),
                  [other, own = part->view(), columns = sum.columns.view(),
                   values = sum.values.view()] LACUT_BODY(Index row, Index e) {
                    const Index place = e + seek(other, row, own.columns[e]);
                    columns[place] = own.columns[e];
                    values[place] = own.values[e];
                  });
  }
}

}  // namespace lacut::la::cuda
