// The only file that nvcc compiles: every kernel is instantiated here.
#include "api/backends/cuda_engine.hpp"
#include "cuda/gpu_system.cuh"

namespace lacut::api {

std::unique_ptr<Engine> make_cuda_engine(const Options& options) {
  return std::make_unique<CudaEngine<la::cuda::GpuSystem>>(options);
}

void test_cuda_device(int device) {
  test_once<la::cuda::GpuSystem>(device);
}

}  // namespace lacut::api
