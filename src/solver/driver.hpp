// From an edge list to labels: rounding, constraints, the chosen mode, and the final objective.
#pragma once

#include "solver/modes/primal_dual.hpp"
#include "solver/scaling.hpp"

namespace lacut::solver {

struct Solution {
  Result result;         ///< all but the labels
  Partition clustering;  ///< in the engine's memory
  Stages stages = Stages(1);
};

inline bool is_papers(Mode mode) {
  return mode == Mode::P || mode == Mode::PD || mode == Mode::PDPlus || mode == Mode::D;
}

Solution solve(Run& run, const Problem& problem);

}  // namespace lacut::solver
