#include "cpu/chunking.hpp"

#include <algorithm>

namespace lacut::la::cpu {
namespace {

// In entries read. A smaller chunk does not repay waking a thread; a larger one leaves the cache.
constexpr std::int64_t kSmallestChunk = 4096;
constexpr std::int64_t kLargestChunk = 32768;
constexpr std::int64_t kChunksForBalance = 32;

}  // namespace

Chunking::Chunking(Range range) : end_(range.count), size_(std::max<Index>(range.count, 1)) {
  if (range.work < 2 * kSmallestChunk) return;
  const std::int64_t work =
      std::clamp(range.work / kChunksForBalance, kSmallestChunk, kLargestChunk);
  size_ = static_cast<Index>(std::max<std::int64_t>(1, work * range.count / range.work));
}

Chunk Chunking::chunk(Index number, int thread) const {
  const Index begin = begin_ + number * size_;
  return {number, begin, begin + std::min(size_, end_ - begin), thread};
}

Chunking Chunking::part(Index first, Index chunks) const {
  Chunking part = *this;
  part.begin_ = chunk(first, 0).begin;
  part.end_ = chunk(std::min(first + chunks, count()) - 1, 0).end;
  return part;
}

}  // namespace lacut::la::cpu
