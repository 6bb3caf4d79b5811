// All steps over an executor. The host and the device each instantiate these once, so the code that
// a GPU runs is the code that the CPU tests.
#pragma once

#include "solver/interfaces/engine.hpp"
#include "solver/steps/contraction.hpp"
#include "solver/steps/dual.hpp"
#include "solver/steps/input.hpp"
#include "solver/steps/moves.hpp"
#include "solver/steps/packing.hpp"
#include "solver/steps/partitions.hpp"
#include "solver/steps/selection.hpp"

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
