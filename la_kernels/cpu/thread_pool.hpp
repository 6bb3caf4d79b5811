// Helper threads that join a job if they get a core in time. Nobody waits for a helper that has not
// begun, so a job on a busy machine takes about as long as it would take the caller alone.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace lacut::la::cpu {

class Job {
 public:
  virtual ~Job() = default;

  /// Returns when no work is left to take. The caller is thread 0, and can do it all.
  virtual void work(int thread) noexcept = 0;
};

class ThreadPool {
 public:
  /// Each calling thread keeps its pool from solve to solve. A forked child gets a new one.
  static ThreadPool& of_this_thread();

  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Starts helpers until there are `threads` with the caller. Returns how many of those there are.
  int grow_to(int threads);

  /// Runs the job on the calling thread, and on those of the next `threads` − 1 that turn up.
  void run(Job& job, int threads);

 private:
  /// Where threads sleep once a short wait has been in vain.
  class Signal {
   public:
    template <class Condition>
    void wait_until(const Condition& holds);
    void notify();

   private:
    std::mutex mutex_;
    std::condition_variable notified_;
    std::atomic<int> sleepers_ = 0;
  };

  void serve(int thread);
  void dismiss();

  std::vector<std::thread> helpers_;
  alignas(64) std::atomic<Job*> job_ = nullptr;
  std::atomic<std::uint64_t> jobs_posted_ = 0;
  std::atomic<int> threads_wanted_ = 0;
  std::atomic<bool> is_dismissed_ = false;
  alignas(64) std::atomic<int> helpers_inside_ = 0;
  alignas(64) Signal job_posted_;
  Signal helper_left_;
};

}  // namespace lacut::la::cpu
