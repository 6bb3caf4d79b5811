#include "cpu/team.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace lacut::la::cpu {
namespace {

// In entries read. A smaller chunk does not repay waking a thread; a larger one leaves the cache.
constexpr std::int64_t kSmallestChunk = 4096;
constexpr std::int64_t kLargestChunk = 32768;
constexpr std::int64_t kChunksForBalance = 32;

/// OpenMP ends the process when it cannot start a thread, so try with threads that throw instead.
int startable_threads(int wanted) {
  std::vector<std::jthread> trial;
  trial.reserve(wanted);
  try {
    while (std::ssize(trial) + 1 < wanted) trial.emplace_back([] {});
  } catch (const std::system_error&) {
    return static_cast<int>(trial.size() / 2) + 1;  // leave some room for the data
  }
  return wanted;
}

}  // namespace

Chunking::Chunking(Range range) : items_(range.count), size_(std::max<Index>(range.count, 1)) {
  if (range.work < 2 * kSmallestChunk) return;
  const std::int64_t work =
      std::clamp(range.work / kChunksForBalance, kSmallestChunk, kLargestChunk);
  size_ = static_cast<Index>(std::max<std::int64_t>(1, work * range.count / range.work));
}

Chunk Chunking::chunk(Index number, int thread) const {
  const Index begin = number * size_;
  return {number, begin, begin + std::min(size_, items_ - begin), thread};
}

Team::Team(int threads) : size_(threads > 0 ? threads : omp_get_max_threads()) {
  thread_local int running = 1;  // OpenMP keeps a pool for each calling thread
  thread_local pid_t pool_owner = 0;
  // After a fork the pool's threads are gone, and OpenMP would wait for them for ever.
  if (running > 1 && pool_owner != getpid()) size_ = 1;
  if (size_ <= running) return;
  pool_owner = getpid();
  size_ = startable_threads(size_);
  run(Chunking(size_, 1), [](const Chunk&) {});
  running = size_;
}

void Team::run_erased(const Chunking& chunking, const void* body, Call call) const {
  const Index chunks = chunking.count();
  if (chunks <= 1 || size_ == 1) {
    for (Index number = 0; number < chunks; ++number) call(body, chunking.chunk(number, 0));
    return;
  }
  std::atomic<Index> next = 0;
  std::atomic_flag failed;
  std::exception_ptr failure;
#pragma omp parallel num_threads(size_)
  {
    try {
      const int thread = omp_get_thread_num();
      for (Index number = next++; number < chunks; number = next++) {
        call(body, chunking.chunk(number, thread));
      }
    } catch (...) {
      if (!failed.test_and_set()) failure = std::current_exception();
      next = chunks;
    }
  }
  if (failure) std::rethrow_exception(failure);
}

Index OutputCursor::advance(const Chunk& chunk, Index size) {
  constexpr int kSpinsBeforeYield = 4096;
  for (int spins = 0; turn_.load(std::memory_order_acquire) != chunk.number; ++spins) {
    if (spins == kSpinsBeforeYield) {
      std::this_thread::yield();
      spins = 0;
    }
  }
  const Index start = end_;
  end_ += size;
  turn_.store(chunk.number + 1, std::memory_order_release);
  return start;
}

}  // namespace lacut::la::cpu
