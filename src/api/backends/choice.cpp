// Which back ends were built, and which of them work here.
#include "api/backends/engines.hpp"
#include "reference/steps.hpp"

#ifdef LACUT_WITH_CUDA
#include "cuda/device.hpp"
#endif
#ifdef LACUT_WITH_GRAPHBLAS
#include "graphblas/products.hpp"
#endif

namespace lacut {
namespace {

struct Availability {
  BackendInfo info;
  bool has_failed_test = false;
};

Availability describe_cuda([[maybe_unused]] int device) {
#ifdef LACUT_WITH_CUDA
  const la::cuda::Probe probe = la::cuda::probe(device);
  const auto failed = [&](const std::string& reason) {
    return Availability{{Backend::Cuda, true, false, probe.detail + " fails a test: " + reason},
                        true};
  };
  try {
    if (probe.usable) api::test_cuda_device(device);
  } catch (const la::Failure& failure) {
    return failed(failure.what());
  } catch (const la::AllocationFailure&) {
    return failed("its memory is full");
  }
  return {{Backend::Cuda, true, probe.usable, probe.detail}};
#else
  return {{Backend::Cuda, false, false, "this build has no CUDA; it needs the toolkit, 12 or 13"}};
#endif
}

BackendInfo describe(Backend backend, int device) {
  if (backend == Backend::Cuda) return describe_cuda(device).info;
  if (backend == Backend::GraphBlas) {
#ifdef LACUT_WITH_GRAPHBLAS
    return {backend, true, true, la::graphblas::description()};
#else
    return {backend, false, false,
            "this build has no SuiteSparse:GraphBLAS; it needs 7.4 or later"};
#endif
  }
  return {backend, true, true,
          backend == Backend::Cpu ? "fused kernels on threads" : "Eigen and plain serial steps"};
}

}  // namespace

std::vector<BackendInfo> backends() {
  return {describe(Backend::Cpu, 0), describe(Backend::Cuda, 0), describe(Backend::GraphBlas, 0),
          describe(Backend::Reference, 0)};
}

namespace api {

BackendChoice choose_backend(const Options& options, std::int64_t edges) {
  if (options.backend == Backend::Auto) {
    if (edges < options.min_device_edges) return {Backend::Cpu};
    const Availability cuda = describe_cuda(options.device);
    if (cuda.has_failed_test) return {Backend::Cpu, "solved on the CPU, since " + cuda.info.detail};
    return {cuda.info.usable ? Backend::Cuda : Backend::Cpu};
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
  if (backend == Backend::Reference) return std::make_unique<reference::PlainEngine>();
  return make_host_engine(backend, options.threads);
}

}  // namespace api
}  // namespace lacut
