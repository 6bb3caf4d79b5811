// The stream, the pool and the cuSPARSE handle of a device. They are dear to make, so each thread
// keeps its own from one solve to the next.
#pragma once

#include <exception>

#include "cuda/block_sizes.hpp"
#include "cuda/spgemm.hpp"

namespace lacut::la::cuda {

struct Context {
  explicit Context(int number) : device(number), spgemm(device) {}

  Device device;
  Spgemm spgemm;
  BlockLimits limits;
  bool has_passed_self_test = false;
};

/// The use of a context. Its device must be current while the lease is made, used and ended.
class Lease {
 public:
  explicit Lease(int device);
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;
  /// Keeps the context for the next lease, unless an exception ends this one.
  ~Lease();

  Context* operator->() const { return context_.get(); }

 private:
  std::unique_ptr<Context> context_;
  int exceptions_ = std::uncaught_exceptions();
};

/// Frees the contexts that this thread keeps. That also happens when the thread ends.
void release_kept_contexts() noexcept;

}  // namespace lacut::la::cuda
