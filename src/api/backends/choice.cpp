// Which back ends were built, and which of them work here.
#include <atomic>

#include "api/backends/engines.hpp"
#include "reference/steps.hpp"
#include "system/shared_library.hpp"

#ifdef LACUT_WITH_CUDA
#include "cuda/device.hpp"
#include "cuda/sparse_library.hpp"
#endif
#ifdef LACUT_WITH_GRAPHBLAS
#include "graphblas/products.hpp"
#endif

namespace lacut {
namespace {

#ifdef LACUT_WITH_CUDA
bool has_context(int device) {
  return la::cuda::has_context(device);
}

BackendInfo describe_cuda(int device) {
  const la::cuda::Probe probe = la::cuda::probe(device);
  const auto unusable = [&](const std::string& rest) {
    return BackendInfo{Backend::Cuda, true, false, probe.detail + rest};
  };
  if (!probe.usable) return unusable("; " + la::cuda::cusparse_whereabouts());
  try {
    const std::string file = la::cuda::cusparse().file.file_of("cusparseCreate");
    api::test_cuda_device(device);
    return {Backend::Cuda, true, true, probe.detail + "; cuSPARSE in " + file};
  } catch (const la::system::MissingLibrary& missing) {
    return unusable(" is there, but " + std::string(missing.what()));
  } catch (const la::Failure& failure) {
    return unusable(" fails a test: " + std::string(failure.what()));
  } catch (const la::AllocationFailure&) {
    return unusable(" fails a test: its memory is full");
  }
}
#else
bool has_context(int /*device*/) {
  return false;
}

BackendInfo describe_cuda(int /*device*/) {
  return {Backend::Cuda, false, false,
          "this build has no CUDA: on Linux, build with the toolkit 12 or 13, or take the wheel"};
}
#endif

BackendInfo describe_graphblas() {
#ifdef LACUT_WITH_GRAPHBLAS
  try {
    return {Backend::GraphBlas, true, true, la::graphblas::description()};
  } catch (const la::system::MissingLibrary& missing) {
    return {Backend::GraphBlas, true, false, missing.what()};
  }
#else
  return {Backend::GraphBlas, false, false, "this build was made with LACUT_GRAPHBLAS=OFF"};
#endif
}

BackendInfo describe(Backend backend, int device) {
  if (backend == Backend::Cuda) return describe_cuda(device);
  if (backend == Backend::GraphBlas) return describe_graphblas();
  return {backend, true, true,
          backend == Backend::Cpu ? "fused kernels on threads" : "Eigen and plain serial steps"};
}

/// Making a context takes a second or two. The default threshold leaves graphs to the CPU until
/// they have together taken it about as long, so neither one solve nor many lose much.
bool repays_context(const Options& options, std::int64_t edges) {
  // Two cores solve so many edges in a second in `fast` and `P`, and a quarter of them with a dual.
  constexpr std::int64_t kEdgesInTimeOfContext = 8'000'000;
  constexpr int kWeightWithDual = 4;
  static std::atomic<std::int64_t> left_to_cpu = 0;
  if (options.min_device_edges != Options{}.min_device_edges || has_context(options.device))
    return true;
  const bool has_dual = options.mode != Mode::P && options.mode != Mode::Fast;
  if ((left_to_cpu += edges * (has_dual ? kWeightWithDual : 1)) < kEdgesInTimeOfContext)
    return false;
  left_to_cpu = 0;
  return true;
}

}  // namespace

std::vector<BackendInfo> backends() {
  return {describe(Backend::Cpu, 0), describe(Backend::Cuda, 0), describe(Backend::GraphBlas, 0),
          describe(Backend::Reference, 0)};
}

namespace api {

bool has_device([[maybe_unused]] int device) {
#ifdef LACUT_WITH_CUDA
  return la::cuda::probe(device).usable;
#else
  return false;
#endif
}

BackendChoice choose_backend(const Options& options, std::int64_t edges) {
  if (options.backend == Backend::Auto) {
    if (edges < options.min_device_edges || !repays_context(options, edges) ||
        !has_device(options.device))
      return {Backend::Cpu};
    const BackendInfo cuda = describe_cuda(options.device);
    if (cuda.usable) return {Backend::Cuda};
    return {Backend::Cpu, "solved on the CPU, since " + cuda.detail};
  }
  const BackendInfo info = describe(options.backend, options.device);
  if (!info.usable) {
    throw BackendUnavailable("the back end " + std::string(to_string(options.backend)) +
                             " cannot be used: " + info.detail);
  }
  return {options.backend};
}

std::unique_ptr<Engine> make_engine(Backend backend, const Options& options) {
#ifdef LACUT_WITH_CUDA
  if (backend == Backend::Cuda) {
    std::unique_ptr<Engine> device = make_cuda_engine(options);
    if (options.backend == Backend::Cuda) return device;
    return make_hybrid_engine(std::move(device), make_host_engine(Backend::Cpu, options.threads),
                              options.min_device_edges);
  }
#endif
  if (backend == Backend::Reference) return std::make_unique<reference::SerialEngine>();
  return make_host_engine(backend, options.threads);
}

}  // namespace api
}  // namespace lacut
