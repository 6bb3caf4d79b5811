// All steps over an executor. The host and the device each instantiate these once, so the code that
// a GPU runs is the code that the CPU tests.
#pragma once

#include "solver/parallel/contraction.hpp"
#include "solver/parallel/dual.hpp"
#include "solver/parallel/input.hpp"
#include "solver/parallel/moves.hpp"
#include "solver/parallel/packing.hpp"
#include "solver/parallel/partitions.hpp"
#include "solver/parallel/selection.hpp"
#include "solver/steps/engine.hpp"

namespace lacut::solver {

template <class Executor>
Steps parallel_steps(Machine<Executor> machine) {
  return {std::make_unique<ParallelInput<Executor>>(machine),
          std::make_unique<ParallelPartitions<Executor>>(machine),
          std::make_unique<ParallelSelection<Executor>>(machine),
          std::make_unique<ParallelContraction<Executor>>(machine),
          std::make_unique<ParallelDual<Executor>>(machine),
          std::make_unique<ParallelMoves<Executor>>(machine),
          std::make_unique<ParallelPacking<Executor>>(machine)};
}

}  // namespace lacut::solver
