// offdiag(E + Eᵀ) by sorting, in blocks of rows.
#pragma once

#include "cuda/blocks.hpp"
#include "cuda/sorting.hpp"

namespace lacut::la::cuda {

/// Each entry of E and then its mirror. Those on the diagonal go to a row beyond the last.
struct BothWays {
  Coordinates e;
  Grid grid;

  LACUT_BODY Entry operator()(Index i) const {
    const Entry given = e[i / 2];
    if (given.row == given.column) return {e.dimension, 0, 0};
    const double value = grid.round(given.value);
    return i % 2 == 0 ? Entry{given.row, given.column, value}
                      : Entry{given.column, given.row, value};
  }
};

/// Where the entries of each row start, before equal positions are summed.
template <class System>
Array<Index> starts_of_rows(Executor<System>& executor, BothWays entry, Index count) {
  const Index rows = entry.e.dimension;
  Array<Index> lengths = filled<Index>(executor, rows + 1, 0);
  const View<Index> length = lengths.view();
  executor.for_each(count, [=] LACUT_BODY(Index i) { atomic_add(&length[entry(i).row], 1); });
  return executor.starts_of(rows, [length] LACUT_BODY(Index row) { return length[row]; });
}

template <class System>
Matrix assemble_rows(Executor<System>& executor, BothWays entry, Index count, Index first,
                     Index end) {
  const Array<Index> chosen = executor.indices_where(count, [=] LACUT_BODY(Index i) {
    const Index row = entry(i).row;
    return first <= row && row < end;
  });
  return from_entries(executor, end - first, entry.e.dimension, chosen.size(),
                      [=, number = chosen.view()] LACUT_BODY(Index i) {
                        const Entry e = entry(number[i]);
                        return Entry{e.row - first, e.column, e.value};
                      });
}

template <class System>
Matrix assemble(Executor<System>& executor, const BlockSizes& sizes, BothWays entry) {
  // The sort takes 40 bytes an entry, and each block is a pass over all of E.
  constexpr double kShareOfBlock = 0.21;
  const Index rows = entry.e.dimension;
  const Index count = checked_index(std::int64_t{2} * entry.e.count);
  const Index size = sizes.within_limits(std::max<double>(kShareOfBlock * count, sizes.products()));
  if (count <= size) return from_entries(executor, rows, rows, count, entry);

  Array<Index> starts = starts_of_rows(executor, entry, count);
  const std::vector<RowCut> cuts =
      cut_rows(executor, {starts.data(), rows, size, rows}, starts.data(), {rows, count, count});
  const Index most = cuts.back().entry;
  Stack a(executor, {std::move(starts), {executor.memory(), most}, {executor.memory(), most}});
  for (std::size_t i = 1; i < cuts.size(); ++i)
    a.append(assemble_rows(executor, entry, count, cuts[i - 1].row, cuts[i].row));
  return std::move(a).finish();
}

}  // namespace lacut::la::cuda
