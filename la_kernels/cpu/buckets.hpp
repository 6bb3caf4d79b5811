// The first pass of a sort by row: items go to buckets of consecutive rows, without atomics. A
// bucket then fits the cache, and one thread finishes it.
#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "cpu/team.hpp"

namespace lacut::la::cpu {

class Buckets {
 public:
  /// A bucket's rows differ in the low bits that this type holds.
  using LocalRow = std::uint16_t;

  /// Counts the items. rows_of(source, visit) calls visit(row) for each item that a source yields.
  template <class RowsOf>
  Buckets(const Team& team, Index sources, Index rows, RowsOf rows_of)
      : slices_(sources, std::max(kItemsPerBucket, sources / (kSlicesPerThread * team.size()))),
        cursors_(slices_.count()) {
    // Hubs would overfill buckets of equal width, so the borders follow a sample.
    const Index samples = kSamplesPerBucket * std::min(sources / kItemsPerBucket, kMostBuckets);
    shift_ = std::min<int>(std::bit_width(static_cast<unsigned>(rows / (samples + 1))),
                           std::numeric_limits<LocalRow>::digits);
    bucket_of_.resize((rows >> shift_) + 1);
    for (Index i = 0; i < samples; ++i) {
      rows_of(i * (sources / samples), [&](Index row) { ++bucket_of_[row >> shift_]; });
    }
    draw_borders(rows);

    team.run(slices_, [&](const Chunk& slice) {
      cursors_[slice.number].resize(count());
      const auto visit = [cursor = cursor_of(slice)](Index row) { ++cursor(row); };
      for (Index i = slice.begin; i < slice.end; ++i) rows_of(i, visit);
    });
    turn_counts_into_cursors(team);
  }

  /// Calls write(source, place_of), where place_of(row) gives the place of its next item.
  template <class Write>
  void scatter(const Team& team, Write write) {
    team.run(slices_, [&](const Chunk& slice) {
      std::vector<Index>& cursors = cursors_[slice.number];
      std::ranges::transform(cursors, starts_, cursors.begin(), std::plus{});
      const auto place_of = [cursor = cursor_of(slice)](Index row) { return cursor(row)++; };
      for (Index i = slice.begin; i < slice.end; ++i) write(i, place_of);
    });
  }

  Index count() const { return static_cast<Index>(first_rows_.size()) - 1; }
  Index items() const { return starts_.back(); }
  Index begin(Index bucket) const { return starts_[bucket]; }
  Index end(Index bucket) const { return starts_[bucket + 1]; }
  Index first_row(Index bucket) const { return first_rows_[bucket]; }
  Index rows_in(Index bucket) const { return first_rows_[bucket + 1] - first_rows_[bucket]; }

 private:
  static constexpr Index kItemsPerBucket = 8192;
  static constexpr Index kMostBuckets = 2048;
  static constexpr Index kSamplesPerBucket = 16;
  static constexpr int kSlicesPerThread = 4;

  struct Cursor {
    Index* by_bucket;
    const Index* bucket_of;
    int shift;

    Index& operator()(Index row) const { return by_bucket[bucket_of[row >> shift]]; }
  };

  Cursor cursor_of(const Chunk& slice) {
    return {cursors_[slice.number].data(), bucket_of_.data(), shift_};
  }

  /// Replaces the samples in each band of 2^shift rows by its bucket.
  void draw_borders(Index rows) {
    Index samples = 0;
    for (Index band = 0; band < std::ssize(bucket_of_); ++band) {
      const Index row = band << shift_;
      const bool is_full = samples > 0 && samples + bucket_of_[band] > kSamplesPerBucket;
      if (band == 0 || is_full || row - first_rows_.back() > std::numeric_limits<LocalRow>::max()) {
        first_rows_.push_back(row);
        samples = 0;
      }
      samples += std::exchange(bucket_of_[band], count());
    }
    first_rows_.push_back(rows);
  }

  /// Each slice's place within each bucket.
  void turn_counts_into_cursors(const Team& team) {
    starts_.resize(count() + 1);
    team.run(Chunking(Range(count(), std::int64_t{count()} * slices_.count())),
             [&](const Chunk& own) {
               for (std::vector<Index>& cursor : cursors_) {
                 for (Index bucket = own.begin; bucket < own.end; ++bucket) {
                   starts_[bucket] += std::exchange(cursor[bucket], starts_[bucket]);
                 }
               }
             });
    std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), 0);
  }

  Chunking slices_;
  std::vector<std::vector<Index>> cursors_;
  int shift_;
  std::vector<Index> bucket_of_;  ///< each band
  std::vector<Index> first_rows_;
  std::vector<Index> starts_;
};

}  // namespace lacut::la::cpu
