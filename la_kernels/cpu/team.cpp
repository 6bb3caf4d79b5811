#include "cpu/team.hpp"

#include <algorithm>
#include <exception>

#include "cpu/processors.hpp"
#include "cpu/thread_pool.hpp"

namespace lacut::la::cpu {
namespace {

/// Each thread has a stretch of the chunks, and takes from the others' once its own is done.
template <class Call>
class Loop final : public Job {
 public:
  Loop(const Chunking& chunking, int threads, Call call)
      : chunking_(chunking), call_(call), taken_(threads) {}

  void work(int thread) noexcept override {
    const int threads = static_cast<int>(taken_.size());
    try {
      for (int turn = 0; turn < threads; ++turn) take_from((thread + turn) % threads, thread);
    } catch (...) {
      if (!has_failed_.test_and_set()) failure_ = std::current_exception();
    }
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  Index stretch_start(int thread) const {
    return static_cast<Index>(std::int64_t{chunking_.count()} * thread / std::ssize(taken_));
  }

  void take_from(int owner, int thread) {
    const Index start = stretch_start(owner);
    const Index length = stretch_start(owner + 1) - start;
    std::atomic<Index>& next = taken_[owner].value;
    while (next < length && !has_failed_.test()) {
      const Index place = next++;
      if (place < length) call_(chunking_.chunk(start + place, thread));
    }
  }

  const Chunking& chunking_;
  Call call_;
  std::vector<PerThread<std::atomic<Index>>> taken_;
  std::atomic_flag has_failed_;
  std::exception_ptr failure_;
};

}  // namespace

Team::Team(int threads)
    : size_(ThreadPool::of_this_thread().grow_to(threads > 0 ? threads : default_threads())) {}

void Team::run_erased(const Chunking& chunking, const void* body, Call call) const {
  const Index chunks = chunking.count();
  if (chunks <= 1 || size_ == 1) {
    for (Index number = 0; number < chunks; ++number) call(body, chunking.chunk(number, 0));
    return;
  }
  Loop loop(chunking, size_, [=](const Chunk& chunk) { call(body, chunk); });
  ThreadPool::of_this_thread().run(loop, size_);
  loop.rethrow_failure();
}

}  // namespace lacut::la::cpu
