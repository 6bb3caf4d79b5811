#include "cpu/team.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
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
  const auto stretch_start = [&](int thread) {
    return static_cast<Index>(std::int64_t{chunks} * thread / size_);
  };
  std::vector<PerThread<std::atomic<Index>>> taken(size_);
  std::atomic_flag failed;
  std::exception_ptr failure;
#pragma omp parallel num_threads(size_)
  {
    const int thread = omp_get_thread_num();
    try {
      for (int turn = 0; turn < size_; ++turn) {
        const int owner = (thread + turn) % size_;
        const Index start = stretch_start(owner);
        const Index length = stretch_start(owner + 1) - start;
        std::atomic<Index>& next = taken[owner].value;
        while (next < length && !failed.test()) {
          const Index place = next++;
          if (place < length) call(body, chunking.chunk(start + place, thread));
        }
      }
    } catch (...) {
      if (!failed.test_and_set()) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace lacut::la::cpu
