// A loop, cut into the pieces that threads take.
#pragma once

#include "lacut/la/portable.hpp"

namespace lacut::la::cpu {

struct Chunk {
  Index number;
  Index begin;
  Index end;
  int thread;
};

/// How a range is cut: into chunks of equal work, of which some may be empty.
class Chunking {
 public:
  /// This never depends on the number of threads, and so neither does a sum over the chunks.
  explicit Chunking(Range range);
  Chunking(Index items, Index chunk_size) : Chunking(Range(items), std::int64_t{chunk_size}) {}
  /// About so many chunks, unless they would be too small to pay.
  static Chunking into(Range range, Index chunks);

  Index count() const { return count_; }
  Chunk chunk(Index number, int thread) const {
    return {number, start_of(first_ + number), start_of(first_ + number + 1), thread};
  }
  /// Up to `chunks` of the chunks, numbered from 0 again.
  Chunking part(Index first, Index chunks) const;

 private:
  Chunking(Range range, std::int64_t chunk_work);
  /// The items, and their entries if it is known where those start.
  std::int64_t extent() const {
    return std::int64_t{range_.count} +
           (range_.starts != nullptr ? range_.starts[range_.count] : 0);
  }
  Index start_of(Index chunk) const;

  Range range_;
  std::int64_t size_;  ///< as a part of the extent
  Index first_ = 0;
  Index count_;
};

}  // namespace lacut::la::cpu
