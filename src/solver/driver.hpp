// From an edge list to labels: rounding, constraints, the chosen mode, and the final objective.
#pragma once

#include "solver/modes/primal_dual.hpp"
#include "solver/scaling.hpp"

namespace lacut::solver {

struct Solution {
  Result result;         ///< all but the labels
  Partition clustering;  ///< in the engine's memory
  Descents descents = Descents(1);
  std::optional<detail::Evidence> evidence{};  ///< for its bound, if the user has asked for it
};

inline bool is_paper_mode(Mode mode) {
  return mode == Mode::P || mode == Mode::PD || mode == Mode::PDPlus || mode == Mode::D;
}

struct Stage {
  Mode mode;
  std::function<Problem()> pose;
};

/// Each stage goes on from the clustering and the bound of the one before, until one proves the
/// optimum or the run is stopped.
Solution solve(Run& run, std::span<const Stage> stages);

}  // namespace lacut::solver
