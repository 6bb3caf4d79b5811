// The engines that a build may have, and the choice between them.
#pragma once

#include <memory>

#include "lacut/solve.hpp"
#include "solver/interfaces/engine.hpp"

namespace lacut::api {

using solver::Engine;

struct BackendChoice {
  Backend backend;
  std::string note{};  ///< why `Auto` passed over a device that is there
};

/// By its properties alone.
bool has_device(int device);

/// Resolves `Auto` for a graph of so many edges. Throws BackendUnavailable with the reason.
BackendChoice choose_backend(const Options& options, std::int64_t edges);

/// `backend` is one that `choose_backend` returned.
std::unique_ptr<Engine> make_engine(Backend backend, const Options& options);

/// The shared steps on host threads, with the products of `Cpu` or `GraphBlas`.
std::unique_ptr<Engine> make_host_engine(Backend backend, int threads);

/// Runs on `device`, and hands each matrix of fewer than `least_edges` edges to `host`.
std::unique_ptr<Engine> make_hybrid_engine(std::unique_ptr<Engine> device,
                                           std::unique_ptr<Engine> host, std::int64_t least_edges);

// Only in builds with CUDA.
std::unique_ptr<Engine> make_cuda_engine(const Options& options);
/// Throws unless the device runs a kernel and gets a small product right.
void test_cuda_device(int device);

}  // namespace lacut::api
