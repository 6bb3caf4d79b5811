// The dual can do with fewer triangles, so it need not fail when device memory runs out.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

/// Whether the solve may go on. If so, its result says what happened. `Auto` had rather start again
/// on the CPU, which keeps the answer the same.
inline bool survive_shortage(Run& run, const la::AllocationFailure& failure) {
  if (!failure.on_device() || run.options().backend == Backend::Auto) return false;
  run.note(
      "device memory ran short, so the dual used fewer triangles: the bound is valid, but the "
      "result may differ from other back ends'");
  return true;
}

}  // namespace lacut::solver
