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

/// How a range is cut. This never depends on the number of threads.
class Chunking {
 public:
  explicit Chunking(Range range);
  Chunking(Index items, Index chunk_size) : end_(items), size_(chunk_size) {}

  Index count() const {
    return static_cast<Index>((std::int64_t{end_} - begin_ + size_ - 1) / size_);
  }
  Chunk chunk(Index number, int thread) const;
  /// Up to `chunks` of the chunks, numbered from 0 again.
  Chunking part(Index first, Index chunks) const;

 private:
  Index begin_ = 0;
  Index end_;
  Index size_;
};

}  // namespace lacut::la::cpu
