#include "cuda/device.hpp"

#include <dlfcn.h>

#include <algorithm>

namespace lacut::la::cuda {
namespace {

/// A failed call also leaves its status for the next kernel launch to find, unless it is cleared.
std::string take_error(cudaError_t status) {
  cudaGetLastError();
  return cudaGetErrorString(status);
}

cudaMemcpyKind kind_of(Transfer transfer) {
  if (transfer == Transfer::Within) return cudaMemcpyDeviceToDevice;
  return transfer == Transfer::Upload ? cudaMemcpyHostToDevice : cudaMemcpyDeviceToHost;
}

/// Through the runtime, so that nothing is linked against the driver.
template <class Function>
Function* driver_function(const char* name) {
  void* address = nullptr;
#if CUDART_VERSION >= 12050
  constexpr unsigned kVersion = 12000;
  check(cudaGetDriverEntryPointByVersion(name, &address, kVersion, cudaEnableDefault), name);
#else
  check(cudaGetDriverEntryPoint(name, &address, cudaEnableDefault), name);
#endif
  if (address == nullptr) throw Failure(std::string("the driver has no ") + name);
  return reinterpret_cast<Function*>(address);
}

}  // namespace

void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  const std::string reason = take_error(status);
  if (status == cudaErrorMemoryAllocation) throw AllocationFailure(0, true);
  throw Failure(std::string(call) + " failed: " + reason);
}

Probe probe(int device) {
  constexpr int kOldestCapability = 75;
  int count = 0;
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess) {
    const bool lacks_driver = status == cudaErrorInsufficientDriver;
    return {false,
            (lacks_driver ? "no NVIDIA driver, or too old a one: " : "") + take_error(status)};
  }
  if (device < 0 || device >= count) {
    return {false, "there is no device " + std::to_string(device) + " among the " +
                       std::to_string(count) + " found"};
  }
  cudaDeviceProp properties{};
  if (const cudaError_t status = cudaGetDeviceProperties(&properties, device);
      status != cudaSuccess) {
    return {false, take_error(status)};
  }
  const std::string name = properties.name;
  if (10 * properties.major + properties.minor < kOldestCapability) {
    return {false, name + " is older than compute capability 7.5"};
  }
  if (properties.memoryPoolsSupported == 0) return {false, name + " has no memory pools"};
  return {true, name};
}

// The runtime would load and start the driver, which takes a good part of the time in question.
bool has_context(int device) {
  const std::unique_ptr<void, int (*)(void*)> driver(
      dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD), dlclose);
  void* library = driver != nullptr ? driver.get() : RTLD_DEFAULT;
  auto* get_device = reinterpret_cast<int (*)(int*, int)>(dlsym(library, "cuDeviceGet"));
  auto* get_state =
      reinterpret_cast<int (*)(int, unsigned*, int*)>(dlsym(library, "cuDevicePrimaryCtxGetState"));
  int handle = 0;
  unsigned flags = 0;
  int is_active = 0;
  return get_device != nullptr && get_state != nullptr && get_device(&handle, device) == 0 &&
         get_state(handle, &flags, &is_active) == 0 && is_active != 0;
}

Selection::Selection(int number) : set_current_(driver_function<int(void*)>("cuCtxSetCurrent")) {
  if (driver_function<int(void**)>("cuCtxGetCurrent")(&previous_) != 0) {
    throw Failure("cuCtxGetCurrent failed");
  }
  check(cudaSetDevice(number), "cudaSetDevice");
}

Selection::~Selection() {
  set_current_(previous_);
}

Device::Device(int number) : number_(number) {
  check(cudaStreamGetId(cudaStreamLegacy, &epoch_), "cudaStreamGetId");
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location.type = cudaMemLocationTypeDevice;
  properties.location.id = number;
  cudaMemPool_t pool = nullptr;
  check(cudaMemPoolCreate(&pool, &properties), "cudaMemPoolCreate");
  pool_.reset(pool);
  // Otherwise the pool hands its memory back at every synchronisation.
  std::uint64_t keep_everything = UINT64_MAX;
  check(cudaMemPoolSetAttribute(pool, cudaMemPoolAttrReleaseThreshold, &keep_everything),
        "cudaMemPoolSetAttribute");

  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
  stream_.reset(stream);
}

void Device::synchronize() {
  check(cudaStreamSynchronize(stream()), "cudaStreamSynchronize");
}

void Device::clear(void* block, std::size_t bytes) {
  check(cudaMemsetAsync(block, 0, bytes, stream()), "cudaMemsetAsync");
}

bool Device::trim_pool(std::size_t kept_bytes) noexcept {
  // Blocks only count as unused once the host has seen the stream pass their release.
  const bool is_trimmed = cudaStreamSynchronize(stream()) == cudaSuccess &&
                          cudaMemPoolTrimTo(pool_.get(), kept_bytes) == cudaSuccess;
  if (!is_trimmed) cudaGetLastError();
  return is_trimmed;
}

// The id of a stream is never reused, and a reset replaces the device's default stream.
bool Device::was_reset() const noexcept {
  unsigned long long epoch = 0;
  return cudaStreamGetId(cudaStreamLegacy, &epoch) != cudaSuccess || epoch != epoch_;
}

void* Device::allocate(std::size_t bytes) {
  void* block = nullptr;
  const cudaError_t status = cudaMallocFromPoolAsync(&block, bytes, pool_.get(), stream());
  if (status == cudaErrorMemoryAllocation) {
    take_error(status);
    throw AllocationFailure(bytes, true);
  }
  check(status, "cudaMallocFromPoolAsync");
  bytes_in_use_ += bytes;
  peak_bytes_ = std::max(peak_bytes_, bytes_in_use_);
  return block;
}

void Device::release(void* block, std::size_t bytes) noexcept {
  bytes_in_use_ -= bytes;
  cudaFreeAsync(block, stream());
}

void Device::copy(void* to, const void* from, std::size_t bytes, Transfer transfer) {
  check(cudaMemcpyAsync(to, from, bytes, kind_of(transfer), stream()), "cudaMemcpyAsync");
  if (transfer != Transfer::Within) synchronize();  // the host's buffer is the caller's again
}

void CallersMemory::wait_for_stream(void* stream) const {
  check(cudaStreamSynchronize(static_cast<cudaStream_t>(stream)), "cudaStreamSynchronize");
}

void CallersMemory::wait_for_device() const {
  check(cudaDeviceSynchronize(), "cudaDeviceSynchronize");
}

bool CallersMemory::holds(const void* address) const {
  cudaPointerAttributes attributes{};
  check(cudaPointerGetAttributes(&attributes, address), "cudaPointerGetAttributes");
  return attributes.type == cudaMemoryTypeManaged ||
         (attributes.type == cudaMemoryTypeDevice && attributes.device == device_);
}

void CallersMemory::copy(void* to, const void* from, std::size_t bytes, Transfer transfer) const {
  if (bytes == 0) return;
  check(cudaMemcpyAsync(to, from, bytes, kind_of(transfer), cudaStreamPerThread),
        "cudaMemcpyAsync");
  wait_for_stream(cudaStreamPerThread);
}

}  // namespace lacut::la::cuda
