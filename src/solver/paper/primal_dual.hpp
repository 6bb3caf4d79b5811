// The paper's four algorithms: P, PD, PD+ and D.
#pragma once

#include "solver/hierarchy.hpp"

namespace lacut::solver {

/// The contractions of a solve. Each stage starts from the input's nodes. A second one begins with
/// the clusters of the first, and goes on under the input's own costs.
using Stages = std::vector<Hierarchy>;

struct RoundedEdges {
  Edges edges;
  la::Grid grid;
};

/// Algorithm 3 on A, to which the one stage so far has taken the input. Raises the run's bound, and
/// adds the levels, of which mode D has none.
void solve_as_in_paper(Run& run, const RoundedEdges& input, Matrix a, Stages& stages);

}  // namespace lacut::solver
