// The only file that nvcc compiles: every kernel is instantiated here.
#include <memory>

#include "cuda/gpu_system.cuh"
#include "solver/backends/cuda_engine.hpp"

namespace lacut::solver {

std::unique_ptr<Engine> make_cuda_engine(const Options& options) {
  return std::make_unique<CudaEngine<la::cuda::GpuSystem>>(options);
}

}  // namespace lacut::solver
