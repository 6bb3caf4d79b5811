#include "graphblas/worker.hpp"

#include "graphblas/handles.hpp"

namespace lacut::la::graphblas {
namespace {

#if GxB_IMPLEMENTATION_MAJOR >= 8
struct Disengage {
  void operator()(GxB_Context context) const {
    GxB_Context_disengage(context);
    GxB_Context_free(&context);
  }
};

/// Should this fail, the global number of threads applies, which changes no result.
std::unique_ptr<std::remove_pointer_t<GxB_Context>, Disengage> engage_context(int threads) {
  GxB_Context context = nullptr;
  if (GxB_Context_new(&context) == GrB_SUCCESS) {
    GxB_Context_set_INT32(context, GxB_CONTEXT_NTHREADS, threads);
    GxB_Context_engage(context);
  }
  return {context, {}};
}
#endif

}  // namespace

Worker::Worker(int threads) {
  try {
    thread_ = std::jthread([this, threads](const std::stop_token& stop) { serve(stop, threads); });
  } catch (const std::system_error& error) {
    throw Failure(std::string("a thread for GraphBLAS cannot be started: ") + error.what());
  }
}

void Worker::post(std::function<void()> job) {
  const std::scoped_lock lock(mutex_);
  job_ = std::move(job);
  posted_.notify_one();
}

void Worker::serve(const std::stop_token& stop, [[maybe_unused]] int threads) {
#if GxB_IMPLEMENTATION_MAJOR >= 8
  const auto context = engage_context(threads);
#endif
  std::unique_lock lock(mutex_);
  while (posted_.wait(lock, stop, [this] { return job_ != nullptr; })) {
    std::exchange(job_, nullptr)();
  }
}

}  // namespace lacut::la::graphblas
