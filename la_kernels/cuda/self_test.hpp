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
  // The products of this row come for the columns 2, 1, 0 and 2. Those for column 2 cancel.
  const Matrix a{{device, std::vector{0, 4}},
                 sequence(executor, 4),
                 {device, std::vector{3.0, -kInfinity, 5.0, -3.0}}};
  const Matrix b{
      sequence(executor, 5), {device, std::vector{2, 1, 0, 2}}, filled(executor, 4, 1.0)};
  const Matrix c = spgemm.multiply({a, 4}, {b, 3}, Method::Alg1).value();
  if (c.columns.download() != std::vector{0, 1, 2}) {
    throw Failure("this cuSPARSE does not sort the rows of a product, or drops its zeros");
  }
  if (c.values.download() != std::vector{5.0, -kInfinity, 0.0}) {
    throw Failure("this cuSPARSE gets a product with -inf wrong");
  }
}

}  // namespace lacut::la::cuda
