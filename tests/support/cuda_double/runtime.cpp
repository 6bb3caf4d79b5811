// The runtime's half of the double: devices, streams, events, pools and copies.
#include <cuda_runtime_api.h>
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <utility>

#include "support/cuda_double/state.hpp"

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
struct CUstream_st {
  int device;
};
struct CUmemPoolHandle_st {};
struct CUevent_st {
  std::chrono::steady_clock::time_point time{};
  std::int64_t synchronisations = 0;  ///< before it was recorded
};

namespace cuda_double {
namespace {

constexpr std::size_t kAlignment = 256;
constexpr int kPoison = 0xA5;  // fresh device memory is not zeroed
constexpr std::size_t kLargestScalar = 512;

thread_local int open_accesses = 0;

void protect_all(int protection) {
  if (!state().guards_memory) return;
  for (const auto& [start, bytes] : state().blocks)
    mprotect(const_cast<char*>(start), bytes, protection);
}

cudaError_t outcome(std::string_view call, bool is_valid) {
  if (!is_valid) return cudaErrorInvalidValue;
  return is_told_to_fail(call) ? cudaErrorUnknown : cudaSuccess;
}

bool exists(int device) {
  return expect(device >= 0 && device < state().devices, "the device must exist");
}

// A context is the address of its device's number in the set.
int get_context(const void** context) {
  *context = state().current >= 0 ? &*state().contexts.find(state().current) : nullptr;
  return 0;
}

int set_context(const void* context) {
  state().current = context != nullptr ? *static_cast<const int*>(context) : -1;
  return 0;
}

}  // namespace

bool is_current(cudaStream_t stream) {
  if (stream == cudaStreamPerThread) return true;
  return is_live(stream) && expect(stream->device == std::max(state().current, 0),
                                   "a stream's device must be current");
}

Counts& counts() {
  thread_local Counts instance;
  return instance;
}

State& state() {
  thread_local State instance;
  return instance;
}

bool expect(bool condition, std::string_view contract) {
  if (!condition) state().violations.emplace_back(contract);
  return condition;
}

bool is_told_to_fail(std::string_view call) {
  return state().fails && state().fails(call);
}

bool is_device_range(const void* start, std::size_t bytes) {
  const auto* first = static_cast<const char*>(start);
  const auto after = state().blocks.upper_bound(first);
  if (after == state().blocks.begin()) return false;
  const auto& [block, size] = *std::prev(after);
  return first < block + size && first + bytes <= block + size;
}

DeviceAccess::DeviceAccess() {
  if (open_accesses++ == 0) protect_all(PROT_READ | PROT_WRITE);
}

DeviceAccess::~DeviceAccess() {
  if (--open_accesses == 0) protect_all(PROT_NONE);
}

}  // namespace cuda_double

using namespace cuda_double;

cudaError_t cudaGetLastError() {
  return std::exchange(state().last_error, cudaSuccess);
}

cudaError_t cudaPeekAtLastError() {
  return state().last_error;
}

const char* cudaGetErrorString(cudaError_t error) {
  if (error == cudaErrorLaunchFailure) return state().violations.back().c_str();
  return error == cudaErrorInvalidValue ? "invalid argument" : "a planted failure";
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = state().devices;
  return outcome("cudaGetDeviceCount", true);
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  *properties = {};
  std::string_view("a test double on the host, not a GPU")
      .copy(properties->name, sizeof properties->name);
  properties->major = 8;
  properties->memoryPoolsSupported = 1;
  return outcome("cudaGetDeviceProperties", exists(device));
}

cudaError_t cudaGetDevice(int* device) {
  *device = std::max(state().current, 0);
  return outcome("cudaGetDevice", true);
}

cudaError_t cudaSetDevice(int device) {
  const cudaError_t status = outcome("cudaSetDevice", exists(device));
  if (status == cudaSuccess) state().contexts.insert(state().current = device);
  return status;
}

#if CUDART_VERSION >= 12050
cudaError_t cudaGetDriverEntryPointByVersion(const char* name, void** function, unsigned,
                                             unsigned long long, cudaDriverEntryPointQueryResult*) {
#else
cudaError_t cudaGetDriverEntryPoint(const char* name, void** function, unsigned long long,
                                    cudaDriverEntryPointQueryResult*) {
#endif
  const std::map<std::string_view, void*> known{
      {"cuCtxGetCurrent", reinterpret_cast<void*>(get_context)},
      {"cuCtxSetCurrent", reinterpret_cast<void*>(set_context)}};
  *function = known.contains(name) ? known.at(name) : nullptr;
  return outcome("cudaGetDriverEntryPoint", true);
}

// lacut finds these two of the driver by name, without starting it.
extern "C" int cuDeviceGet(int* handle, int device) {
  *handle = device;
  return device >= 0 && device < state().devices ? 0 : 1;
}

extern "C" int cuDevicePrimaryCtxGetState(int handle, unsigned* flags, int* is_active) {
  *flags = 0;
  *is_active = state().contexts.contains(handle) ? 1 : 0;
  return 0;
}

cudaError_t cudaDeviceSynchronize() {
  ++state().waits_for_device;
  ++counts().synchronisations;
  return outcome("cudaDeviceSynchronize", true);
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = state().capacity;
  *free = *total - state().bytes_in_use;
  return outcome("cudaMemGetInfo", true);
}

cudaError_t cudaStreamGetId(cudaStream_t stream, unsigned long long* id) {
  *id = state().resets;
  return expect(stream == cudaStreamLegacy, "only the default stream has an id")
             ? cudaSuccess
             : cudaErrorInvalidValue;
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  const cudaError_t status = outcome("cudaEventCreate", true);
  if (status == cudaSuccess) *event = make_handle<CUevent_st>();
  return status;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  const cudaError_t status = outcome("cudaEventRecord", is_live(event) && is_current(stream));
  if (status == cudaSuccess) *event = {std::chrono::steady_clock::now(), counts().synchronisations};
  return status;
}

/// As if the device were always behind, until the host waits for it.
cudaError_t cudaEventQuery(cudaEvent_t event) {
  if (!is_live(event)) return cudaErrorInvalidValue;
  return event->synchronisations < counts().synchronisations ? cudaSuccess : cudaErrorNotReady;
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  const bool are_done = cudaEventQuery(start) == cudaSuccess && cudaEventQuery(end) == cudaSuccess;
  if (are_done)
    *milliseconds = std::chrono::duration<float, std::milli>(end->time - start->time).count();
  return outcome("cudaEventElapsedTime", expect(are_done, "events must be done to be read"));
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  return destroy_handle(event) ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned) {
  if (is_told_to_fail("cudaStreamCreateWithFlags")) return cudaErrorUnknown;
  ++state().streams_created;
  *stream = make_handle<CUstream_st>(std::max(state().current, 0));
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  ++counts().synchronisations;
  state().awaited_streams.insert(stream);
  return outcome("cudaStreamSynchronize", is_current(stream));
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  return destroy_handle(stream) ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps* properties) {
  const bool is_valid = properties->allocType == cudaMemAllocationTypePinned &&
                        properties->location.type == cudaMemLocationTypeDevice;
  const cudaError_t status =
      outcome("cudaMemPoolCreate", expect(is_valid, "a pool is pinned to a device"));
  if (status == cudaSuccess) *pool = make_handle<CUmemPoolHandle_st>();
  return status;
}

cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t pool, cudaMemPoolAttr, void*) {
  return outcome("cudaMemPoolSetAttribute", is_live(pool));
}

cudaError_t cudaMemPoolTrimTo(cudaMemPool_t pool, std::size_t) {
  return outcome("cudaMemPoolTrimTo", is_live(pool));
}

cudaError_t cudaMemPoolDestroy(cudaMemPool_t pool) {
  return destroy_handle(pool) ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMallocFromPoolAsync(void** block, std::size_t bytes, cudaMemPool_t pool,
                                    cudaStream_t stream) {
  State& s = state();
  if (!is_live(pool) || !is_current(stream) || !expect(bytes > 0, "an allocation has a size")) {
    return cudaErrorInvalidValue;
  }
  if (is_told_to_fail("cudaMallocFromPoolAsync") || s.bytes_in_use + bytes > s.capacity) {
    return cudaErrorMemoryAllocation;
  }
  *block = s.guards_memory
               ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
               :
               operator new (bytes, std::align_val_t{kAlignment});
  std::memset(*block, kPoison, bytes);
  if (s.guards_memory && open_accesses == 0) mprotect(*block, bytes, PROT_NONE);
  s.blocks.emplace(static_cast<char*>(*block), bytes);
  s.bytes_in_use += bytes;
  counts().peak_bytes = std::max(counts().peak_bytes, s.bytes_in_use);
  return cudaSuccess;
}

cudaError_t cudaFreeAsync(void* block, cudaStream_t stream) {
  const auto found = state().blocks.find(static_cast<char*>(block));
  if (!is_current(stream) || !expect(found != state().blocks.end(), "only a live block is freed")) {
    return cudaErrorInvalidValue;
  }
  if (state().guards_memory) {
    munmap(block, found->second);
  } else {
    operator delete (block, std::align_val_t{kAlignment});
  }
  state().bytes_in_use -= found->second;
  state().blocks.erase(found);
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  const bool is_valid = is_device_range(to, bytes) == (kind != cudaMemcpyDeviceToHost) &&
                        is_device_range(from, bytes) == (kind != cudaMemcpyHostToDevice);
  const cudaError_t status =
      outcome("cudaMemcpyAsync",
              is_current(stream) && expect(is_valid, "a copy's pointers must fit its direction"));
  if (status != cudaSuccess) return status;
  if (kind != cudaMemcpyDeviceToDevice) counts().copied_bytes += bytes;
  if (kind == cudaMemcpyHostToDevice) state().bytes_uploaded += bytes;
  if (kind == cudaMemcpyDeviceToHost && bytes > kLargestScalar) ++state().large_downloads;
  const DeviceAccess access;
  std::memcpy(to, from, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* block, int value, std::size_t bytes, cudaStream_t stream) {
  const cudaError_t status = outcome(
      "cudaMemsetAsync",
      is_current(stream) && expect(is_device_range(block, bytes), "memset needs device memory"));
  const DeviceAccess access;
  if (status == cudaSuccess) std::memset(block, value, bytes);
  return status;
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* address) {
  *attributes = {};
  attributes->type =
      is_device_range(address, 1) ? cudaMemoryTypeDevice : cudaMemoryTypeUnregistered;
  return outcome("cudaPointerGetAttributes", true);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
