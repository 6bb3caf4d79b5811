// The first pass of a sort by row: items go to buckets of consecutive rows, without atomics. A
// bucket then fits the cache, and one thread finishes it.
#pragma once

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "cpu/team.hpp"

namespace lacut::la::cpu {

class Buckets {
 public:
  /// A row's number within its bucket fits this type.
  using LocalRow = std::uint16_t;

  /// Counts the items. rows_of(source, visit) calls visit(row) for each item that a source yields.
  template <class RowsOf>
  Buckets(const Team& team, Index sources, Index rows, RowsOf rows_of)
      : rows_(rows),
        shift_(shift_for(sources, rows)),
        count_((rows >> shift_) + 1),
        slices_(sources, std::max(kItemsPerBucket, sources / (kSlicesPerThread * team.size()))),
        cursors_(slices_.count(), std::vector<Index>(count_)),
        starts_(count_ + 1) {
    team.run(slices_, [&](const Chunk& slice) {
      Index* counts = cursors_[slice.number].data();
      const int shift = shift_;
      for (Index i = slice.begin; i < slice.end; ++i) {
        rows_of(i, [=](Index row) { ++counts[row >> shift]; });
      }
    });
    Index next = 0;
    for (Index bucket = 0; bucket < count_; ++bucket) {
      for (std::vector<Index>& cursor : cursors_) next += std::exchange(cursor[bucket], next);
      starts_[bucket + 1] = next;
    }
  }

  /// Calls write(source, place_of), where place_of(row) gives the place of its next item.
  template <class Write>
  void scatter(const Team& team, Write write) {
    team.run(slices_, [&](const Chunk& slice) {
      Index* cursor = cursors_[slice.number].data();
      const int shift = shift_;
      for (Index i = slice.begin; i < slice.end; ++i) {
        write(i, [=](Index row) { return cursor[row >> shift]++; });
      }
    });
  }

  Index count() const { return count_; }
  Index items() const { return starts_.back(); }
  Index begin(Index bucket) const { return starts_[bucket]; }
  Index end(Index bucket) const { return starts_[bucket + 1]; }
  Index first_row(Index bucket) const { return bucket << shift_; }
  Index rows_in(Index bucket) const { return std::min(1 << shift_, rows_ - first_row(bucket)); }
  Index local_row_mask() const { return (1 << shift_) - 1; }

 private:
  static constexpr Index kItemsPerBucket = 8192;
  static constexpr Index kMostBuckets = 4096;
  static constexpr int kSlicesPerThread = 4;

  static int shift_for(Index sources, Index rows) {
    const Index wanted = std::clamp(sources / kItemsPerBucket, 1, kMostBuckets);
    const auto bits = static_cast<int>(std::bit_width(static_cast<unsigned>(rows / wanted)));
    return std::min(bits, std::numeric_limits<LocalRow>::digits);
  }

  Index rows_;
  int shift_;
  Index count_;
  Chunking slices_;
  std::vector<std::vector<Index>> cursors_;
  std::vector<Index> starts_;
};

/// Sorts one row. Most are short and nearly in order, which suits insertion.
template <class T>
void sort_row(T* begin, T* end) {
  constexpr std::ptrdiff_t kLongestInserted = 32;
  if (end - begin > kLongestInserted) {
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
    return;
  }
  for (T* next = begin; next != end; ++next) {
    const T item = *next;
    T* hole = next;
    for (; hole != begin && item < hole[-1]; --hole) *hole = hole[-1];
    *hole = item;
  }
}

}  // namespace lacut::la::cpu
