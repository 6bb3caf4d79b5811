// The paper's four algorithms: P, PD, PD+ and D.
#pragma once

#include "solver/hierarchy.hpp"

namespace lacut::solver {

/// The cycle search that the options ask for on a graph of this size.
CycleRule cycle_rule(const Options& options, const Matrix& a);

/// Algorithm 3. Raises the run's bound, and returns the levels, of which mode D has none.
Hierarchy solve_as_in_paper(Run& run, Matrix a);

}  // namespace lacut::solver
