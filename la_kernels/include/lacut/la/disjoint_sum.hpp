// A + B for matrices that share no position, in two steps of which only the first allocates.
#pragma once

#include "lacut/la/algorithms.hpp"

namespace lacut::la {

template <class Executor>
Matrix allocate_sum(Executor& executor, const Matrix& first, const Matrix& second) {
  const Index* a = first.offsets.data();
  const Index* b = second.offsets.data();
  const Index entries = checked_index(std::int64_t{first.entries()} + second.entries());
  return {tabulate<Index>(executor, first.rows() + 1,
                          [=] LACUT_PORTABLE(Index row) { return a[row] + b[row]; }),
          Array<Index>(executor.memory(), entries), Array<double>(executor.memory(), entries)};
}

/// A merge, so that sorted rows stay sorted.
template <class Executor>
void fill_sum(Executor& executor, const Matrix& first, const Matrix& second, Matrix& sum) {
  const MatrixView a = first.view();
  const MatrixView b = second.view();
  Index* columns = sum.columns.data();
  double* values = sum.values.data();
  executor.for_each(sum.row_range(), [=] LACUT_PORTABLE(Index row) {
    Index from_a = a.begin(row);
    Index from_b = b.begin(row);
    const Index end_a = a.end(row);
    for (const Index end_b = b.end(row); from_b < end_b; ++from_b) {
      for (; from_a < end_a && a.columns[from_a] < b.columns[from_b]; ++from_a) {
        columns[from_a + from_b] = a.columns[from_a];
        values[from_a + from_b] = a.values[from_a];
      }
      columns[from_a + from_b] = b.columns[from_b];
      values[from_a + from_b] = b.values[from_b];
    }
    for (; from_a < end_a; ++from_a) {
      columns[from_a + from_b] = a.columns[from_a];
      values[from_a + from_b] = a.values[from_a];
    }
  });
}

}  // namespace lacut::la
