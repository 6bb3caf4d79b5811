#include "cpu/chunking.hpp"

#include <algorithm>

#include "lacut/la/matrix.hpp"

namespace lacut::la::cpu {
namespace {

// In entries read. A smaller chunk does not repay waking a thread; a larger one leaves the cache.
constexpr std::int64_t kSmallestChunk = 4096;
constexpr std::int64_t kLargestChunk = 32768;
/// A few for each core of a large workstation.
constexpr std::int64_t kChunksForBalance = 256;

std::int64_t quotient_rounded_up(std::int64_t total, std::int64_t size) {
  return (total + size - 1) / size;
}

}  // namespace

Chunking::Chunking(Range range)
    : Chunking(range, range.work < 2 * kSmallestChunk ? 2 * kSmallestChunk
                                                      : std::clamp(range.work / kChunksForBalance,
                                                                   kSmallestChunk, kLargestChunk)) {
}

Chunking::Chunking(Range range, std::int64_t chunk_work) : range_(range), size_(chunk_work) {
  if (range.work > extent()) size_ = std::max<std::int64_t>(1, chunk_work * extent() / range.work);
  count_ = static_cast<Index>(quotient_rounded_up(extent(), size_));
}

Chunking Chunking::into(Range range, Index chunks) {
  return {range, std::max(quotient_rounded_up(range.work, chunks), kSmallestChunk)};
}

Index Chunking::start_of(Index chunk) const {
  const std::int64_t before = chunk * size_;
  const auto last = static_cast<Index>(std::min<std::int64_t>(before, range_.count));
  if (range_.starts == nullptr || before >= extent()) return last;
  return partition_point(
      0, last, [&](Index item) { return std::int64_t{range_.starts[item]} + item < before; });
}

Chunking Chunking::part(Index first, Index chunks) const {
  Chunking part = *this;
  part.first_ += first;
  part.count_ = std::min(chunks, count_ - first);
  return part;
}

}  // namespace lacut::la::cpu
