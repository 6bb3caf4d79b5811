// All steps over an executor. The host and the device each instantiate these once, so the code that
// a GPU runs is the code that the CPU tests.
#pragma once

#include "solver/interfaces/engine.hpp"
#include "solver/steps/contraction.hpp"
#include "solver/steps/dual.hpp"
#include "solver/steps/image/diagonals.hpp"
#include "solver/steps/image/image.hpp"
#include "solver/steps/input.hpp"
#include "solver/steps/moves.hpp"
#include "solver/steps/packing.hpp"
#include "solver/steps/partitions.hpp"
#include "solver/steps/selection.hpp"
#include "solver/steps/sized.hpp"

namespace lacut::solver {

template <class Executor>
StepSet parallel_steps(Machine<Executor> machine) {
  return {std::make_unique<ParallelInput<Executor>>(machine),
          std::make_unique<ParallelPartitions<Executor>>(machine),
          std::make_unique<ParallelSelection<Executor>>(machine),
          std::make_unique<ParallelContraction<Executor>>(machine),
          std::make_unique<ParallelDual<Executor>>(machine),
          std::make_unique<ParallelMoves<Executor>>(machine),
          std::make_unique<ParallelPacking<Executor>>(machine),
          std::make_unique<ParallelSized<Executor>>(machine),
          std::make_unique<ParallelImage<Executor>>(machine),
          std::make_unique<ParallelDiagonals<Executor>>(machine)};
}

/// Engine::edges_of, in the executor's memory.
template <class Executor>
EdgeArrays upper_edges(Executor& executor, const Matrix& a) {
  Array<Entry> upper = executor.template collect<Entry>(
      a.entries(), [view = a.view(), rows = a.rows()] LACUT_BODY(Index e) {
        const Entry entry = view.entry(la::row_of(view.offsets, rows, e), e);
        return la::keep_if(entry.row < entry.column, entry);
      });
  return to_edges(executor, a.rows(), std::move(upper));
}

template <class Executor>
void divide_all(Executor& executor, Array<Cost>& values, double divisor) {
  executor.for_each(values.size(),
                    [value = values.view(), divisor] LACUT_BODY(Index i) { value[i] /= divisor; });
}

}  // namespace lacut::solver
