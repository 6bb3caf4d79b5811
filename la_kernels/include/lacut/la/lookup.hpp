// Finding an entry by its position. Short rows are scanned, so only long ones need sorting.
#pragma once

#include "lacut/la/triplets.hpp"

namespace lacut::la {

inline constexpr Index kLongestScannedRow = 48;

/// The entry at (row, column), or kNone. Needs `sort_long_rows`.
LACUT_PORTABLE inline Index find_entry(MatrixView a, Index row, Index column) {
  if (a.length(row) > kLongestScannedRow) {
    const Index e = lower_bound(a.columns, a.begin(row), a.end(row), column);
    return e < a.end(row) && a.columns[e] == column ? e : kNone;
  }
  for (Index e = a.begin(row); e < a.end(row); ++e) {
    if (a.columns[e] == column) return e;
  }
  return kNone;
}

/// Sorts the rows that have more than `length` entries.
template <class Executor>
void sort_long_rows(Executor& executor, Matrix& matrix, Index length = kLongestScannedRow) {
  const MatrixView a = matrix.view();
  const Array<Index> unsorted = indices_where(executor, matrix.rows(), [=] LACUT_PORTABLE(Index i) {
    if (a.length(i) <= length) return false;
    for (Index e = a.begin(i) + 1; e < a.end(i); ++e) {
      if (a.columns[e] < a.columns[e - 1]) return true;
    }
    return false;
  });
  const Index count = unsorted.size();
  if (count == 0) return;

  const Index* rows = unsorted.data();
  Array<Index> starts = tabulate<Index>(executor, count + 1, [=] LACUT_PORTABLE(Index i) {
    return i < count ? a.length(rows[i]) : 0;
  });
  const Index entries = executor.exclusive_scan(starts);
  const Index* start = starts.data();
  Array<Triplet> copied(executor.memory(), entries);
  Triplet* copy = copied.data();
  executor.for_each(Range(count, entries), [=] LACUT_PORTABLE(Index i) {
    Index next = start[i];
    for (Index e = a.begin(rows[i]); e < a.end(rows[i]); ++e) {
      copy[next++] = {i, a.columns[e], a.values[e]};
    }
  });
  const Array<Triplet> sorted = executor.template sort_by_row<Triplet>(
      entries, count, [=] LACUT_PORTABLE(Index place) { return copy[place]; });

  const Triplet* items = sorted.data();
  Index* columns = matrix.columns.data();
  double* values = matrix.values.data();
  executor.for_each(entries, [=] LACUT_PORTABLE(Index place) {
    const Triplet item = items[place];
    const Index e = a.begin(rows[item.row]) + (place - start[item.row]);
    columns[e] = item.column;
    values[e] = item.value;
  });
}

/// A + B for matrices that share no position.
template <class Executor>
Matrix add_disjoint(Executor& executor, const Matrix& first, const Matrix& second) {
  const MatrixView a = first.view();
  const MatrixView b = second.view();
  const Index entries = checked_index(std::int64_t{first.entries()} + second.entries());
  Matrix result{
      tabulate<Index>(executor, first.rows() + 1,
                      [=] LACUT_PORTABLE(Index row) { return a.offsets[row] + b.offsets[row]; }),
      Array<Index>(executor.memory(), entries), Array<double>(executor.memory(), entries)};
  Index* columns = result.columns.data();
  double* values = result.values.data();
  executor.for_each(result.row_range(), [=] LACUT_PORTABLE(Index row) {
    // A merge, so that sorted rows stay sorted.
    Index from_a = a.begin(row);
    Index from_b = b.begin(row);
    const Index end_a = a.end(row);
    const Index end_b = b.end(row);
    for (Index e = from_a + from_b; e < end_a + end_b; ++e) {
      const bool take_a =
          from_b == end_b || (from_a < end_a && a.columns[from_a] < b.columns[from_b]);
      columns[e] = take_a ? a.columns[from_a] : b.columns[from_b];
      values[e] = take_a ? a.values[from_a++] : b.values[from_b++];
    }
  });
  return result;
}

}  // namespace lacut::la
