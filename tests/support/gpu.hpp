// Whether the tests of a real GPU may be skipped.
#pragma once

#include <filesystem>

#include "lacut/solve.hpp"

#ifdef LACUT_WITH_CUDA
#include <cuda_runtime_api.h>
#endif

namespace lacut::test {

enum class Gpu { Absent, Unusable, Usable };

inline Gpu gpu_here() {
  if (backends().at(1).usable) return Gpu::Usable;
  int devices = 0;
#ifdef LACUT_WITH_CUDA
  if (cudaGetDeviceCount(&devices) != cudaSuccess) devices = 0;
#endif
  // Behind too old a driver, the runtime counts no device.
  return devices > 0 || std::filesystem::exists("/dev/nvidia0") ? Gpu::Unusable : Gpu::Absent;
}

}  // namespace lacut::test
