// Times stretches of a stream by events, so that queued work counts where it was queued and the
// host need not wait for it. Profilers see each stretch as an NVTX range.
#pragma once

#include <deque>

#include "cuda/device.hpp"

namespace lacut::la::cuda {

class Timeline {
 public:
  explicit Timeline(Device& device) : device_(device) {}

  /// The stretch's seconds are added to `total` once the device has got through it.
  void begin(const char* name, double& total);
  void end() noexcept;
  /// Waits for all stretches.
  void finish();

 private:
  struct Destroy {
    void operator()(cudaEvent_t event) const { cudaEventDestroy(event); }
  };
  using Event = std::unique_ptr<std::remove_pointer_t<cudaEvent_t>, Destroy>;

  struct Stretch {
    Event start;
    Event stop;
    double* total;
  };

  Event take_event();
  void book_first();

  Device& device_;
  std::deque<Stretch> pending_;
  std::vector<Event> spare_;
};

}  // namespace lacut::la::cuda
