#include "cuda/timeline.hpp"

// Split toolkits, such as conda's, have NVTX in a package of its own.
#if __has_include(<nvtx3/nvToolsExt.h>)
#include <nvtx3/nvToolsExt.h>
#define LACUT_WITH_NVTX
#endif

namespace lacut::la::cuda {

void Timeline::begin([[maybe_unused]] const char* name, double& total) {
  while (!pending_.empty() && cudaEventQuery(pending_.front().stop.get()) == cudaSuccess) {
    book_first();
  }
  Stretch stretch{take_event(), take_event(), &total};
  check(cudaEventRecord(stretch.start.get(), device_.stream()), "cudaEventRecord");
  pending_.push_back(std::move(stretch));
#ifdef LACUT_WITH_NVTX
  nvtxRangePushA(name);
#endif
}

void Timeline::end() noexcept {
#ifdef LACUT_WITH_NVTX
  nvtxRangePop();
#endif
  if (cudaEventRecord(pending_.back().stop.get(), device_.stream()) != cudaSuccess) {
    pending_.pop_back();  // the next call on the stream reports why
  }
}

void Timeline::finish() {
  if (!pending_.empty() && cudaEventQuery(pending_.back().stop.get()) != cudaSuccess) {
    device_.synchronize();
  }
  while (!pending_.empty()) book_first();
}

Timeline::Event Timeline::take_event() {
  if (spare_.empty()) {
    cudaEvent_t event = nullptr;
    check(cudaEventCreate(&event), "cudaEventCreate");
    return Event(event);
  }
  Event event = std::move(spare_.back());
  spare_.pop_back();
  return event;
}

void Timeline::book_first() {
  constexpr double kSecondsPerMillisecond = 1e-3;
  Stretch& stretch = pending_.front();
  float milliseconds = 0;
  check(cudaEventElapsedTime(&milliseconds, stretch.start.get(), stretch.stop.get()),
        "cudaEventElapsedTime");
  *stretch.total += kSecondsPerMillisecond * milliseconds;
  spare_.push_back(std::move(stretch.start));
  spare_.push_back(std::move(stretch.stop));
  pending_.pop_front();
}

}  // namespace lacut::la::cuda
