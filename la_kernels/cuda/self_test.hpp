// Whether a device runs this build's kernels, and its cuSPARSE does what the manual does not
// promise.
#pragma once

#include "cuda/executor.hpp"
#include "cuda/spgemm.hpp"

namespace lacut::la::cuda {

/// Throws Failure with the reason.
template <class System>
void self_test(Device& device, Spgemm& spgemm) {
  Executor<System> executor(device);
  if (sequence(executor, 2).download() != std::vector{0, 1})
    throw Failure("a kernel gives a wrong result");
  if (!spgemm.flaw(Method::Alg1).empty()) throw Failure(spgemm.flaw(Method::Alg1));
}

}  // namespace lacut::la::cuda
