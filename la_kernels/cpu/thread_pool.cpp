#include "cpu/thread_pool.hpp"

#include <chrono>
#include <memory>
#include <system_error>
#include <utility>

#include "cpu/processors.hpp"
#include "system/system.hpp"

namespace lacut::la::cpu {
namespace {

using system::forks_so_far;

/// A pool whose threads stayed behind in the parent process can be neither used nor joined.
class KeptPool final : public system::Keepsake {
 public:
  KeptPool() = default;
  KeptPool(const KeptPool&) = delete;
  KeptPool& operator=(const KeptPool&) = delete;
  ~KeptPool() override { abandon_if_forked(); }

  ThreadPool& get() {
    abandon_if_forked();
    if (!pool_) pool_ = std::make_unique<ThreadPool>();
    return *pool_;
  }

 private:
  void abandon_if_forked() {
    if (std::exchange(forks_, forks_so_far()) != forks_so_far()) abandoned_ = pool_.release();
  }

  std::unique_ptr<ThreadPool> pool_;
  ThreadPool* abandoned_ = nullptr;
  int forks_ = forks_so_far();
};

}  // namespace

template <class Condition>
void ThreadPool::Signal::wait_until(const Condition& holds) {
  // The next loop usually follows within this time, and waking a sleeper takes longer than a small
  // loop. Yielding meanwhile leaves the core to any thread that has work.
  constexpr std::chrono::microseconds kWakefulTime{300};
  constexpr int kPollsPerYield = 256;
  const auto start = std::chrono::steady_clock::now();
  do {
    for (int poll = 0; poll < kPollsPerYield; ++poll) {
      if (holds()) return;
    }
    std::this_thread::yield();
  } while (std::chrono::steady_clock::now() - start < kWakefulTime);
  std::unique_lock lock(mutex_);
  ++sleepers_;
  notified_.wait(lock, holds);
  --sleepers_;
}

void ThreadPool::Signal::notify() {
  if (sleepers_ == 0) return;
  // Whoever holds the lock has checked its condition, and is about to sleep.
  mutex_.lock();
  mutex_.unlock();
  notified_.notify_all();
}

ThreadPool& ThreadPool::of_this_thread() {
  std::unique_ptr<system::Keepsake>& kept = system::keepsake_of_this_thread();
  if (!kept) kept = std::make_unique<KeptPool>();
  return static_cast<KeptPool&>(*kept).get();
}

ThreadPool::~ThreadPool() {
  dismiss();
}

int ThreadPool::grow_to(int threads) {
  try {
    while (std::ssize(helpers_) + 1 < threads) {
      helpers_.emplace_back(&ThreadPool::serve, this, static_cast<int>(helpers_.size()) + 1);
    }
    return threads;
  } catch (const std::system_error&) {
    const int half = static_cast<int>(helpers_.size() / 2) + 1;  // leave some room for the data
    dismiss();
    return grow_to(half);
  }
}

void ThreadPool::run(Job& job, int threads) {
  const bool is_nested = job_ != nullptr;
  if (is_nested) {
    job.work(0);
    return;
  }
  threads_wanted_ = threads;
  job_ = &job;
  ++jobs_posted_;
  job_posted_.notify();
  job.work(0);
  job_ = nullptr;
  helper_left_.wait_until([&] { return helpers_inside_ == 0; });
}

void ThreadPool::serve(int thread) {
  allow_all_processors();
  std::uint64_t seen = 0;
  while (true) {
    job_posted_.wait_until(
        [&] { return is_dismissed_ || (jobs_posted_ != seen && thread < threads_wanted_); });
    if (is_dismissed_) return;
    seen = jobs_posted_;
    if (job_ == nullptr) continue;
    // The caller withdraws the job before it counts who is inside, so one of us sees the other.
    ++helpers_inside_;
    Job* job = job_;
    if (job != nullptr && thread < threads_wanted_) job->work(thread);
    if (--helpers_inside_ == 0) helper_left_.notify();
  }
}

void ThreadPool::dismiss() {
  is_dismissed_ = true;
  job_posted_.notify();
  for (std::thread& helper : helpers_) helper.join();
  helpers_.clear();
  is_dismissed_ = false;
}

}  // namespace lacut::la::cpu
