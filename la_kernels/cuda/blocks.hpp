// Matrices in blocks of rows: where to cut them, and how to put the pieces of a result together.
#pragma once

#include "cuda/block_sizes.hpp"
#include "cuda/restructure.hpp"

namespace lacut::la::cuda {

/// The last i in [first, last] with starts[i] ≤ most. The first must be one.
LACUT_BODY inline Index last_within(const Index* starts, Index first, std::int64_t last,
                                    std::int64_t most) {
  const auto is_within = [=](Index i) { return starts[i + 1] <= most; };
  return partition_point(first, static_cast<Index>(last), is_within);
}

/// The rows of a block have at most `most_items` items together, unless it is a single row.
struct RowLimit {
  const Index* starts;  ///< of the items of each row
  Index rows;
  Index most_items;
  Index most_rows;

  LACUT_BODY Index end_of_block(Index first) const {
    const auto last = std::min<std::int64_t>(rows, std::int64_t{first} + most_rows);
    const Index end = last_within(starts, first, last, std::int64_t{starts[first]} + most_items);
    return std::min(std::max(end, first + 1), rows);
  }
};

/// Cut{}, next(Cut{}), next(next(Cut{})), … up to the first whose `row` is `rows`.
template <class Cut, class System, class Next>
std::vector<Cut> plan_cuts(Executor<System>& executor, Index rows, Next next) {
  constexpr Index kCutsAtOnce = 32;
  std::vector<Cut> cuts(1);
  Array<Cut> more(executor.memory(), kCutsAtOnce);
  while (cuts.back().row < rows) {
    executor.for_each(1, [=, last = cuts.back(), out = more.view()] LACUT_BODY(Index) {
      Cut cut = last;
      for (Index i = 0; i < kCutsAtOnce; ++i) out[i] = cut = cut.row < rows ? next(cut) : cut;
    });
    for (const Cut& cut : more.download()) {
      if (cuts.back().row < rows) cuts.push_back(cut);
    }
  }
  return cuts;
}

/// A place between two rows, with the items and the entries of those before it.
struct RowCut {
  Index row = 0;
  Index item = 0;
  Index entry = 0;
};

/// `total` is the last cut. If there is no other, the device is not asked.
template <class System>
std::vector<RowCut> cut_rows(Executor<System>& executor, RowLimit limit, const Index* entry_starts,
                             RowCut total) {
  if (total.item <= limit.most_items && total.row <= limit.most_rows) return {{}, total};
  return plan_cuts<RowCut>(executor, limit.rows, [=] LACUT_BODY(RowCut cut) {
    const Index row = limit.end_of_block(cut.row);
    return RowCut{row, limit.starts[row], entry_starts[row]};
  });
}

/// A(list, :) for the part of a list of rows between two cuts.
template <class System>
Matrix gather_rows(Executor<System>& executor, Rows list, RowCut from, RowCut to) {
  const Index rows = to.row - from.row;
  const Index entries = to.entry - from.entry;
  Memory& memory = executor.memory();
  Matrix block{{memory, rows + 1}, {memory, entries}, {memory, entries}};
  const Index tiles = tiles_of(to.entry) - from.entry / kTile;
  const auto write = [=, offsets = block.offsets.view(), columns = block.columns.view(),
                      values = block.values.view()] LACUT_BODY(Index i) {
    if (i <= rows) offsets[i] = list.segments.starts[from.row + i] - from.entry;
    if (i >= tiles) return;
    list.segments.for_each_part(from.entry / kTile + i, [&](Index segment, Index begin, Index end) {
      if (segment < from.row || segment >= to.row) return;
      for (Index item = begin; item < end; ++item) {
        const Entry e = list.entry(segment, item);
        columns[item - from.entry] = e.column;
        values[item - from.entry] = e.value;
      }
    });
  };
  executor.for_each(std::max(rows + 1, tiles), write);
  return block;
}

/// Writes pieces one below the other, into a matrix that has room for them.
template <class System>
class Stack {
 public:
  Stack(Executor<System>& executor, Matrix room) : executor_(executor), all_(std::move(room)) {}

  Index entries() const { return entries_; }

  void append(const Matrix& piece) {
    const auto write = [rows = piece.rows(), entries = piece.entries(), from = piece.view(),
                        before = entries_, offsets = all_.offsets.data() + rows_,
                        columns = all_.columns.data() + entries_,
                        values = all_.values.data() + entries_] LACUT_BODY(Index i) {
      if (i <= rows) offsets[i] = before + from.offsets[i];
      if (i >= entries) return;
      columns[i] = from.columns[i];
      values[i] = from.values[i];
    };
    executor_.for_each(std::max(piece.rows() + 1, piece.entries()), write);
    rows_ += piece.rows();
    entries_ += piece.entries();
  }

  Matrix finish() && {
    trim(all_.columns);
    trim(all_.values);
    return std::move(all_);
  }

 private:
  /// A pool cannot take back the end of a block, so what is used moves to a block of its own.
  template <class T>
  void trim(Array<T>& array) const {
    constexpr double kShareWorthCopying = 0.95;
    const bool is_worth_copying = entries_ < kShareWorthCopying * array.size();
    array.shrink(entries_);
    if (is_worth_copying) array = array.clone();
  }

  Executor<System>& executor_;
  Matrix all_;
  Index rows_ = 0;
  Index entries_ = 0;
};

}  // namespace lacut::la::cuda
