// A thread of our own for calls into GraphBLAS. From version 8 on, the number of threads belongs to
// the context that a thread has engaged. Nothing tells which one the caller's thread has, so it
// could not be put back.
#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <thread>

namespace lacut::la::graphblas {

class Worker {
 public:
  /// GraphBLAS must have been started.
  explicit Worker(int threads) : threads_(threads) {}
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { dismiss(); }

  /// Ends the thread. The next call starts another.
  void dismiss() noexcept;

  /// Waits for call(), and returns its result or throws its exception.
  template <class Call>
  auto run(Call call) {
    const auto task = std::make_shared<std::packaged_task<decltype(call())()>>(call);
    auto result = task->get_future();
    post([task] { (*task)(); });
    return result.get();
  }

 private:
  void post(std::function<void()> job);
  void serve();

  int threads_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::function<void()> job_;
  bool is_dismissed_ = false;
  std::thread thread_;
};

}  // namespace lacut::la::graphblas
