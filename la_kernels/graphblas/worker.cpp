#include "graphblas/worker.hpp"

#include <utility>

#include "graphblas/handles.hpp"

namespace lacut::la::graphblas {
namespace {

struct Disengage {
  void operator()(OpaqueContext* context) const {
    grb().disengage(context);
    grb().free_context(&context);
  }
};

/// Should this fail, the global number of threads applies, which changes no result.
std::unique_ptr<OpaqueContext, Disengage> engage_context(int threads) {
  OpaqueContext* context = nullptr;
  if (grb().has_contexts && grb().new_context(&context) == Info::Success) {
    grb().set_context(context, grb().extensions.threads, threads);
    grb().engage(context);
  }
  return {context, {}};
}

}  // namespace

void Worker::dismiss() noexcept {
  if (!thread_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    is_dismissed_ = true;
  }
  posted_.notify_one();
  thread_.join();
  is_dismissed_ = false;
}

void Worker::post(std::function<void()> job) {
  try {
    if (!thread_.joinable()) thread_ = std::thread(&Worker::serve, this);
  } catch (const std::system_error& error) {
    throw Failure(std::string("a thread for GraphBLAS cannot be started: ") + error.what());
  }
  const std::scoped_lock lock(mutex_);
  job_ = std::move(job);
  posted_.notify_one();
}

void Worker::serve() {
  const auto context = engage_context(threads_);
  std::unique_lock lock(mutex_);
  while (true) {
    posted_.wait(lock, [this] { return job_ != nullptr || is_dismissed_; });
    if (is_dismissed_) return;
    std::exchange(job_, nullptr)();
  }
}

}  // namespace lacut::la::graphblas
