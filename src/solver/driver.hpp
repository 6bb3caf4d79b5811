// From an edge list to labels: rounding, constraints, the chosen mode, and the final objective.
#pragma once

#include "solver/paper/primal_dual.hpp"
#include "solver/scaling.hpp"

namespace lacut::solver {

struct Problem {
  Edges edges;  ///< in the engine's memory
  std::function<std::string(Index)> node_name;
  Index lifted = 0;  ///< so many of the last edges pay, but connect nothing

  Edges base_edges() const {
    return {edges.dimension, edges.count - lifted, edges.rows, edges.columns, edges.values};
  }
};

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
