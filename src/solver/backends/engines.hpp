// The engines that a build may have, and the choice between them.
#pragma once

#include <memory>

#include "cpu/executor.hpp"
#include "lacut/solve.hpp"
#include "solver/engine.hpp"

namespace lacut::solver {

/// Resolves `Auto`. Throws BackendUnavailable with the reason.
Backend choose_backend(const Options& options);

/// `backend` is one that `choose_backend` returned.
std::unique_ptr<Engine> make_engine(Backend backend, const Options& options);

using ProductsFactory = std::unique_ptr<la::Products> (*)(la::cpu::Executor&);

/// Host threads around some products. Without `steps`, the shared ones run on them.
std::unique_ptr<Engine> make_host_engine(int threads, ProductsFactory products,
                                         std::unique_ptr<Steps> steps = nullptr);

// Only in builds with CUDA.
std::unique_ptr<Engine> make_cuda_engine(const Options& options);

}  // namespace lacut::solver
