// Where given positions lie in a symmetric matrix with unsorted rows. A position scans a short row
// for itself. The entries of a long row look themselves up among the positions, which are sorted.
#include "cpu/executor.hpp"

namespace lacut::la::cpu {
namespace {

constexpr Index kLongestScannedRow = 128;

/// The entry at (row, column), or kNone if there is none or the row is long.
Index scan_row(MatrixView a, Index entries, Index row, Index column) {
  constexpr Index kBlock = 16;  // compared at once, even past the row's end
  if (a.length(row) > kLongestScannedRow) return kNone;
  const Index end = a.end(row);
  Index e = a.begin(row);
  for (; e < end && e <= entries - kBlock; e += kBlock) {
    const Index* columns = a.columns + e;
    Index found = 0;
#pragma omp simd reduction(| : found)
    for (Index i = 0; i < kBlock; ++i) {
      found |= (i + 1) & -Index{all_of(columns[i] == column, i < end - e)};
    }
    if (found != 0) return e + found - 1;
  }
  for (; e < end; ++e) {
    if (a.columns[e] == column) return e;
  }
  return kNone;
}

class PositionIndex {
 public:
  PositionIndex(Executor& executor, const Array<Position>& positions, Index rows)
      : position_(positions.view()), firsts_(executor.memory(), rows + 1) {
    const Index count = positions.size();
    executor.for_each(count + 1, [&](Index i) {
      const Index row_before = i == 0 ? -1 : position_[i - 1].row;
      const Index own_row = i == count ? rows : position_[i].row;
      for (Index row = row_before + 1; row <= own_row; ++row) firsts_[row] = i;
    });
  }

  Index find(Index row, Index column) const {
    Index i = firsts_[row];
    Index count = firsts_[row + 1] - i;
    if (count == 0) return kNone;
    for (; count > 1; count -= count / 2) {
      i += select(position_[i + count / 2].column <= column, count / 2, 0);
    }
    return position_[i].column == column ? i : kNone;
  }

 private:
  View<const Position> position_;
  Array<Index> firsts_;
};

void find_in_long_rows(Executor& executor, const Matrix& matrix, const Array<Position>& positions,
                       View<EntryPair> found) {
  const MatrixView a = matrix.view();
  const Array<Index> long_rows = executor.indices_where(
      matrix.rows(), [=](Index row) { return a.length(row) > kLongestScannedRow; });
  if (long_rows.empty()) return;
  const PositionIndex index(executor, positions, matrix.rows());
  const Array<Index> starts =
      executor.starts_of(long_rows.size(), [&](Index i) { return a.length(long_rows[i]); });
  const Range range(long_rows.size(), starts.read_last(), starts.data());
  executor.for_each(range, [&](Index i) {
    const Index row = long_rows[i];
    for (Index e = a.begin(row), end = a.end(row); e < end; ++e) {
      const Index column = a.columns[e];
      const Index at = index.find(std::min(row, column), std::max(row, column));
      if (at != kNone) (row < column ? found[at].upper : found[at].lower) = e;
    }
  });
}

}  // namespace

Array<EntryPair> find_entries(Executor& executor, const Matrix& matrix,
                              const Array<Position>& positions) {
  const Index entries = matrix.entries();
  const Index last = positions.size() - 1;
  Array<EntryPair> found =
      tabulate<EntryPair>(executor, matrix.some_rows(positions.size()),
                          [=, a = matrix.view(), at = positions.view()](Index i) {
                            const Position soon = at[std::min(i + kPrefetchDistance / 2, last)];
                            prefetch(a.offsets + at[std::min(i + kPrefetchDistance, last)].column);
                            prefetch(a.columns + a.begin(soon.column));
                            prefetch(a.columns + a.begin(soon.row));
                            return EntryPair{scan_row(a, entries, at[i].row, at[i].column),
                                             scan_row(a, entries, at[i].column, at[i].row)};
                          });
  find_in_long_rows(executor, matrix, positions, found.view());
  return found;
}

}  // namespace lacut::la::cpu
