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

Worker::Worker(int threads) {
  try {
    thread_ = std::thread(&Worker::serve, this, threads);
  } catch (const std::system_error& error) {
    throw Failure(std::string("a thread for GraphBLAS cannot be started: ") + error.what());
  }
}

Worker::~Worker() {
  post([this] { is_dismissed_ = true; });
  thread_.join();
}

void Worker::post(std::function<void()> job) {
  const std::scoped_lock lock(mutex_);
  job_ = std::move(job);
  posted_.notify_one();
}

void Worker::serve(int threads) {
  const auto context = engage_context(threads);
  std::unique_lock lock(mutex_);
  while (!is_dismissed_) {
    posted_.wait(lock, [this] { return job_ != nullptr; });
    std::exchange(job_, nullptr)();
  }
}

}  // namespace lacut::la::graphblas
