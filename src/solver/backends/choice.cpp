// The one file that knows which back ends were built.
#include "cpu/products.hpp"
#include "reference/steps.hpp"
#include "solver/backends/engines.hpp"

#ifdef LACUT_WITH_CUDA
#include "cuda/device.hpp"
#endif
#ifdef LACUT_WITH_GRAPHBLAS
#include "graphblas/products.hpp"
#endif

namespace lacut {
namespace {

BackendInfo describe(Backend backend, [[maybe_unused]] int device) {
  if (backend == Backend::Cuda) {
#ifdef LACUT_WITH_CUDA
    const la::cuda::Probe probe = la::cuda::probe(device);
    return {backend, true, probe.usable, probe.detail};
#else
    return {backend, false, false, "this build has no CUDA; it needs the toolkit, 12 or 13"};
#endif
  }
  if (backend == Backend::GraphBlas) {
#ifdef LACUT_WITH_GRAPHBLAS
    return {backend, true, true, la::graphblas::description()};
#else
    return {backend, false, false,
            "this build has no SuiteSparse:GraphBLAS; it needs 7.4 or later"};
#endif
  }
  return {backend, true, true,
          backend == Backend::Cpu ? "fused kernels on OpenMP" : "Eigen and plain serial steps"};
}

std::unique_ptr<la::Products> fused_products(la::cpu::Executor& executor) {
  return std::make_unique<la::cpu::FusedProducts>(executor);
}

}  // namespace

std::vector<BackendInfo> backends() {
  return {describe(Backend::Cpu, 0), describe(Backend::Cuda, 0), describe(Backend::GraphBlas, 0),
          describe(Backend::Reference, 0)};
}

namespace solver {

Backend choose_backend(const Options& options) {
  if (options.backend == Backend::Auto) {
    return describe(Backend::Cuda, options.device).usable ? Backend::Cuda : Backend::Cpu;
  }
  const BackendInfo info = describe(options.backend, options.device);
  if (!info.usable) {
    throw BackendUnavailable("the back end " + std::string(to_string(options.backend)) +
                             " cannot be used: " + info.detail);
  }
  return options.backend;
}

std::unique_ptr<Engine> make_engine(Backend backend, const Options& options) {
#ifdef LACUT_WITH_CUDA
  if (backend == Backend::Cuda) return make_cuda_engine(options);
#endif
#ifdef LACUT_WITH_GRAPHBLAS
  if (backend == Backend::GraphBlas) {
    return make_host_engine(options.threads, la::graphblas::make_products);
  }
#endif
  if (backend == Backend::Reference) {
    return make_host_engine(1, fused_products, std::make_unique<reference::PlainSteps>());
  }
  return make_host_engine(options.threads, fused_products);
}

}  // namespace solver
}  // namespace lacut
