// The runtime's half of the double: devices, streams, pools and copies.
#include <cuda_runtime_api.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>

#include "cuda/double/state.hpp"

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
struct CUstream_st {};
struct CUmemPoolHandle_st {};

namespace cuda_double {
namespace {

constexpr std::size_t kAlignment = 256;
constexpr int kPoison = 0xA5;  // fresh device memory is not zeroed
constexpr std::size_t kLargestScalar = 64;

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

}  // namespace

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
  return cudaSuccess;
}

const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorInvalidValue ? "invalid argument" : "a planted failure";
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1;
  return outcome("cudaGetDeviceCount", true);
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  *properties = {};
  std::string_view("a test double on the host, not a GPU")
      .copy(properties->name, sizeof properties->name);
  properties->major = 8;
  properties->memoryPoolsSupported = 1;
  return outcome("cudaGetDeviceProperties", expect(device == 0, "the device must exist"));
}

cudaError_t cudaGetDevice(int* device) {
  *device = 0;
  return outcome("cudaGetDevice", true);
}

cudaError_t cudaSetDevice(int device) {
  return outcome("cudaSetDevice", expect(device == 0, "the device must exist"));
}

cudaError_t cudaDeviceSynchronize() {
  return outcome("cudaDeviceSynchronize", true);
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned) {
  if (is_told_to_fail("cudaStreamCreateWithFlags")) return cudaErrorUnknown;
  ++state().streams_created;
  *stream = make_handle<CUstream_st>();
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return outcome("cudaStreamSynchronize", is_live(stream));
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

cudaError_t cudaMemPoolDestroy(cudaMemPool_t pool) {
  return destroy_handle(pool) ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMallocFromPoolAsync(void** block, std::size_t bytes, cudaMemPool_t pool,
                                    cudaStream_t stream) {
  State& s = state();
  if (!is_live(pool) || !is_live(stream) || !expect(bytes > 0, "an allocation has a size")) {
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
  s.peak_bytes = std::max(s.peak_bytes, s.bytes_in_use);
  return cudaSuccess;
}

cudaError_t cudaFreeAsync(void* block, cudaStream_t stream) {
  const auto found = state().blocks.find(static_cast<char*>(block));
  if (!is_live(stream) || !expect(found != state().blocks.end(), "only a live block is freed")) {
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
              is_live(stream) && expect(is_valid, "a copy's pointers must fit its direction"));
  if (status != cudaSuccess) return status;
  if (kind == cudaMemcpyHostToDevice) state().bytes_uploaded += bytes;
  if (kind == cudaMemcpyDeviceToHost && bytes > kLargestScalar) ++state().large_downloads;
  const DeviceAccess access;
  std::memcpy(to, from, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* block, int value, std::size_t bytes, cudaStream_t stream) {
  const cudaError_t status = outcome(
      "cudaMemsetAsync",
      is_live(stream) && expect(is_device_range(block, bytes), "memset needs device memory"));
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
