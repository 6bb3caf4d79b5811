// Thrust on the device's stream.
#pragma once

#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system_error.h>

#include "cuda/executor.hpp"

namespace lacut::la::cuda {

struct GpuSystem {
  template <class Algorithm>
  static void launch(Device& device, Algorithm algorithm) {
    PoolAllocator allocator{&device};
    try {
      algorithm(thrust::cuda::par_nosync(allocator).on(device.stream()));
    } catch (const thrust::system_error& error) {
      check(static_cast<cudaError_t>(error.code().value()), "a Thrust algorithm");
      throw Failure(error.what());
    }
  }

  static thrust::counting_iterator<Index> order(Index) {
    return thrust::counting_iterator<Index>(0);
  }
};

}  // namespace lacut::la::cuda
