#include "support/ptx/launches.hpp"

#include <cuda_runtime_api.h>

#include <cstring>
#include <mutex>

#include "support/cuda_double/state.hpp"
#include "support/ptx/machine.hpp"

namespace ptx {
namespace {

struct Module {
  std::string compiled;
  std::map<std::string, std::string> sources;
  std::map<const void*, std::string> names;  ///< by the host's stub
  std::map<const void*, Kernel> decoded;
  std::mutex mutex;

  const Kernel& kernel_of(const void* stub) {
    const std::scoped_lock lock(mutex);
    if (sources.empty()) sources = kernels_of(compiled);
    if (!decoded.contains(stub)) decoded.emplace(stub, decode(sources.at(names.at(stub))));
    return decoded.at(stub);
  }
};

Module& module() {
  static Module instance;
  return instance;
}

struct Configuration {
  dim3 grid;
  dim3 block;
  std::size_t shared_bytes;
  cudaStream_t stream;
};

thread_local Configuration pushed;

void interpret(const void* stub, const Configuration& configuration, void** arguments) {
  const auto [grid, block, shared_bytes, stream] = configuration;
  if (grid.x == 0 || block.x == 0 || grid.y * grid.z * block.y * block.z != 1 ||
      shared_bytes != 0) {
    throw Fault("a launch that is empty, has several dimensions, or has dynamic shared memory");
  }
  const Kernel& kernel = module().kernel_of(stub);
  Launch launch{kernel, grid.x, block.x, std::vector<char>(kernel.parameter_bytes),
                cuda_double::state().blocks};
  for (const Variable& parameter : kernel.parameters) {
    std::memcpy(launch.parameters.data() + parameter.offset, *arguments++, parameter.bytes);
  }
  const cuda_double::DeviceAccess access;
  const Work work = run(launch, cuda_double::state().random);
  cuda_double::Counts& counts = cuda_double::counts();
  ++counts.launches;
  counts.instructions += work.instructions;
  counts.longest_thread = std::max(counts.longest_thread, work.longest_thread);
}

cudaError_t launch(const void* stub, const Configuration& configuration, void** arguments) {
  try {
    if (!cuda_double::is_live(configuration.stream))
      return cuda_double::state().last_error = cudaErrorInvalidValue;
    interpret(stub, configuration, arguments);
    return cudaSuccess;
  } catch (const Fault& fault) {
    cuda_double::expect(false, fault.what());
    return cuda_double::state().last_error = cudaErrorLaunchFailure;
  }
}

/// The PTX in a fat binary that is not compressed.
std::string text_in(const void* wrapper) {
  struct Header {
    std::uint32_t magic;
    std::uint16_t version;
    std::uint16_t size;
    std::uint64_t content_size;
  };
  struct Wrapper {
    int magic;
    int version;
    const Header* header;
  };
  const Header* header = static_cast<const Wrapper*>(wrapper)->header;
  std::string_view content(reinterpret_cast<const char*>(header) + header->size,
                           header->content_size);
  content.remove_prefix(std::min(content.find(".version"), content.size()));
  return std::string(content.substr(0, content.find('\0')));
}

}  // namespace

const std::string& compiled_module() {
  return module().compiled;
}

void load_module(std::string_view text) {
  module().sources = kernels_of(text);
  module().decoded.clear();
}

}  // namespace ptx

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  static void* handle = nullptr;
  ptx::module().compiled = ptx::text_in(wrapper);
  return &handle;
}

void __cudaRegisterFatBinaryEnd(void**) {}
void __cudaUnregisterFatBinary(void**) {}
void __cudaRegisterVar() {}  // a kernel that names a global variable fails to decode

void __cudaRegisterFunction(void**, const char* stub, char*, const char* name) {
  ptx::module().names[stub] = name;
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, size_t shared_bytes,
                                     cudaStream_t stream) {
  ptx::pushed = {grid, block, shared_bytes, stream};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, size_t* shared_bytes,
                                       cudaStream_t* stream) {
  *grid = ptx::pushed.grid;
  *block = ptx::pushed.block;
  *shared_bytes = ptx::pushed.shared_bytes;
  *stream = ptx::pushed.stream;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** kernel, const void* stub) {
  *kernel = stub;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* stub, dim3 grid, dim3 block, void** arguments,
                               size_t shared_bytes, cudaStream_t stream) {
  return ptx::launch(stub, {grid, block, shared_bytes, stream}, arguments);
}

cudaError_t cudaLaunchKernel(const void* stub, dim3 grid, dim3 block, void** arguments,
                             size_t shared_bytes, cudaStream_t stream) {
  return ptx::launch(stub, {grid, block, shared_bytes, stream}, arguments);
}

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* given, const void* stub,
                                void** arguments) {
  return ptx::launch(
      stub, {given->gridDim, given->blockDim, given->dynamicSmemBytes, given->stream}, arguments);
}

// CUB sizes its grids by these. They describe a small device of compute capability 7.5.
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void*) {
  *attributes = {};
  attributes->ptxVersion = attributes->binaryVersion = 75;
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int) {
  const std::map<cudaDeviceAttr, int> known{{cudaDevAttrMultiProcessorCount, 4},
                                            {cudaDevAttrComputeCapabilityMajor, 7},
                                            {cudaDevAttrComputeCapabilityMinor, 5},
                                            {cudaDevAttrMaxGridDimX, INT32_MAX}};
  if (!cuda_double::expect(known.contains(attribute), "only a few attributes are known"))
    return cudaErrorInvalidValue;
  *value = known.at(attribute);
  return cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void*, int,
                                                                   size_t, unsigned) {
  *blocks = 2;
  return cudaSuccess;
}
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
