// The paper's modes on a lifted problem: the same loop, with edges chosen under the mask Kᵀ G K.
#pragma once

#include "solver/lifted/graph.hpp"
#include "solver/paper/primal_dual.hpp"

namespace lacut::solver::lifted {

/// Raises the run's bound, which holds since it ignores connectivity, and adds the levels.
void solve_as_in_paper(Run& run, const Graph& graph, Stages& stages);

}  // namespace lacut::solver::lifted
