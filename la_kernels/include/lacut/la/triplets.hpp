// Matrices built by sorting their entries and summing equal positions.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "lacut/la/products.hpp"

namespace lacut::la {

struct Triplet {
  Index row;
  Index column;
  double value;

  LACUT_PORTABLE bool operator<(const Triplet& other) const {
    return row != other.row ? row < other.row : column < other.column;
  }
};

/// Where each run of equal items of a sorted array starts, and then the array's size.
template <class T, class Executor>
Array<Index> run_starts(Executor& executor, const Array<T>& sorted) {
  const T* items = sorted.data();
  const Index count = sorted.size();
  return indices_where(executor, count + 1, [=] LACUT_PORTABLE(Index i) {
    return i == 0 || i == count || items[i - 1] < items[i];
  });
}

/// The matrix with sorted rows that sums the entries triplet(0) … triplet(count − 1).
template <class Executor, class Generator>
Matrix from_triplets(Executor& executor, Index rows, Index count, Generator triplet) {
  const Array<Triplet> sorted = executor.template sort_by_row<Triplet>(count, rows, triplet);
  const Array<Index> runs = run_starts(executor, sorted);
  const Triplet* items = sorted.data();
  const Index* start = runs.data();
  const Index entries = runs.size() - 1;

  Matrix matrix{Array<Index>(executor.memory(), rows + 1), {}, {}};
  Index* offsets = matrix.offsets.data();
  executor.for_each(entries + 1, [=] LACUT_PORTABLE(Index entry) {
    const Index previous_row = entry == 0 ? -1 : items[start[entry - 1]].row;
    const Index this_row = entry == entries ? rows : items[start[entry]].row;
    for (Index row = previous_row + 1; row <= this_row; ++row) offsets[row] = entry;
  });
  matrix.columns = tabulate<Index>(
      executor, entries, [=] LACUT_PORTABLE(Index entry) { return items[start[entry]].column; });
  matrix.values = tabulate<double>(executor, entries, [=] LACUT_PORTABLE(Index entry) {
    double total = 0;
    for (Index i = start[entry]; i < start[entry + 1]; ++i) total += items[i].value;
    return total;
  });
  return matrix;
}

template <class Executor>
Contraction split_diagonal(Executor& executor, const Matrix& matrix) {
  const MatrixView m = matrix.view();
  Contraction result;
  result.diagonal = filled(executor, matrix.rows(), 0.0);
  result.off_diagonal =
      allocate_rows<double>(executor, matrix.row_range(), [=] LACUT_PORTABLE(Index row) {
        Index length = 0;
        for (Index e = m.begin(row); e < m.end(row); ++e) length += m.columns[e] != row ? 1 : 0;
        return length;
      });
  double* diagonal = result.diagonal.data();
  const Index* offsets = result.off_diagonal.offsets.data();
  Index* columns = result.off_diagonal.columns.data();
  double* values = result.off_diagonal.values.data();
  executor.for_each(matrix.row_range(), [=] LACUT_PORTABLE(Index row) {
    Index next = offsets[row];
    for (Index e = m.begin(row); e < m.end(row); ++e) {
      if (m.columns[e] == row) {
        diagonal[row] = m.values[e];
      } else {
        columns[next] = m.columns[e];
        values[next++] = m.values[e];
      }
    }
  });
  return result;
}

/// Kᵀ A K without a product, as in Algorithm 4 of the paper: relabel, sort, reduce.
template <class Executor>
Contraction contract_by_sorting(Executor& executor, const Matrix& matrix, const Partition& k) {
  const MatrixView a = matrix.view();
  const Index rows = matrix.rows();
  const Index* label = k.labels.data();
  return split_diagonal(
      executor, from_triplets(executor, k.clusters, matrix.entries(), [=] LACUT_PORTABLE(Index e) {
        return Triplet{label[row_of(a.offsets, rows, e)], label[a.columns[e]], a.values[e]};
      }));
}

}  // namespace lacut::la
