#include "cuda/context.hpp"

#include <map>

namespace lacut::la::cuda {
namespace {

/// After cudaDeviceReset the handles are gone, and must not even be freed.
void abandon_if_reset(std::unique_ptr<Context>& context) {
  if (context != nullptr && context->device.was_reset()) {
    [[maybe_unused]] const Context* abandoned = context.release();
  }
}

struct KeptContexts {
  KeptContexts() = default;
  KeptContexts(const KeptContexts&) = delete;
  KeptContexts& operator=(const KeptContexts&) = delete;
  ~KeptContexts() { clear(); }

  void clear() noexcept {
    for (auto& [number, context] : by_device) {
      if (context == nullptr) continue;
      try {
        const Selection selection(number);
        abandon_if_reset(context);
        context.reset();
      } catch (const std::exception&) {
        [[maybe_unused]] const Context* out_of_reach = context.release();
      }
    }
  }

  std::map<int, std::unique_ptr<Context>> by_device;
};

KeptContexts& kept() {
  thread_local KeptContexts contexts;
  return contexts;
}

}  // namespace

Lease::Lease(int device) : context_(std::move(kept().by_device[device])) {
  abandon_if_reset(context_);
  if (context_ == nullptr) context_ = std::make_unique<Context>(device);
}

Lease::~Lease() {
  // The rest goes back to the driver, since other libraries may need it.
  constexpr std::size_t kKeptBytes = std::size_t{256} << 20U;
  if (std::uncaught_exceptions() > exceptions_ || !context_->device.trim_pool(kKeptBytes)) return;
  kept().by_device[context_->device.number()] = std::move(context_);
}

void release_kept_contexts() noexcept {
  kept().clear();
}

}  // namespace lacut::la::cuda
