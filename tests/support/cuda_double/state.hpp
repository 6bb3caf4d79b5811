// A strict test double of the CUDA runtime and cuSPARSE calls that lacut makes. It is no GPU: it
// computes on the host, and records every breach of the documented contracts.
#pragma once

#include <cusparse.h>

#include <functional>
#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace cuda_double {

/// What this thread has asked of the device. Only the interpreter counts instructions. The host
/// build counts each loop, reduction, scan and sort as one launch.
struct Counts {
  std::int64_t launches = 0;
  std::int64_t synchronisations = 0;
  std::int64_t spgemms = 0;
  std::int64_t products = 0;         ///< scalar ones, in all SpGEMMs
  std::int64_t largest_product = 0;  ///< the most in one SpGEMM, even if that was refused
  std::int64_t instructions = 0;
  std::int64_t longest_thread = 0;
  std::size_t peak_bytes = 0;
  std::size_t copied_bytes = 0;  ///< between host and device, either way
};

Counts& counts();

/// Where users have seen the real library fail.
struct SpgemmLimits {
  /// ALG1 refuses more, whatever the memory (ginkgo-project/ginkgo#1794, cupy/cupy#10033).
  std::int64_t rows_of_alg1 = 1 << 22;
  std::int64_t products_of_alg1 = 1'200'000'000;
  /// With more, the result is empty and there is no error (cupy/cupy#10033).
  std::int64_t products_counted = INT32_MAX;
};

struct State {
  // What a test may set.
  SpgemmLimits limits;
  /// Says which calls fail; an allocation is "cudaMallocFromPoolAsync".
  std::function<bool(std::string_view call)> fails;
  std::set<cusparseSpGEMMAlg_t> exhausted;   ///< these report insufficient resources
  bool exhausted_in_compute = false;         ///< rather than in the work estimation
  std::set<cusparseSpGEMMAlg_t> drop_zeros;  ///< from products, which the manual does not rule out
  int devices = 1;
  std::size_t capacity = SIZE_MAX;
  bool guards_memory = false;  ///< the host then crashes if it touches device memory

  // What it may look at.
  std::vector<std::string> violations;
  std::map<const char*, std::size_t> blocks;
  std::set<const void*> handles;
  std::size_t bytes_in_use = 0;
  std::size_t bytes_uploaded = 0;
  int large_downloads = 0;  ///< of more than a few counters
  int streams_created = 0;
  int waits_for_device = 0;
  std::set<cudaStream_t> awaited_streams;
  std::map<cusparseSpGEMMAlg_t, int> products;
  std::set<int> contexts;  ///< the devices that have one
  int current = -1;        ///< the device whose context is current
  unsigned long long resets = 0;

  cudaError_t last_error = cudaSuccess;
  std::minstd_rand random;  ///< orders threads

  bool is_clean() const { return violations.empty() && blocks.empty() && handles.empty(); }
};

/// Of this thread, so that two solves can run at once.
State& state();

/// Records a violation unless the condition holds, and returns it.
bool expect(bool condition, std::string_view contract);
bool is_told_to_fail(std::string_view call);
/// Whether the stream is live, and its device current.
bool is_current(cudaStream_t stream);
bool is_device_range(const void* start, std::size_t bytes);

template <class Object, class... Arguments>
Object* make_handle(Arguments... arguments) {
  auto* object = new Object{arguments...};
  state().handles.insert(object);
  return object;
}

inline bool is_live(const void* handle) {
  return expect(state().handles.contains(handle), "a handle must be live");
}

template <class Object>
bool destroy_handle(const Object* object) {
  if (!is_live(object)) return false;
  state().handles.erase(object);
  delete object;
  return true;
}

/// Device memory can be touched while one of these lives.
class DeviceAccess {
 public:
  DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
  ~DeviceAccess();
};

}  // namespace cuda_double
