// The four algorithms of Abbas and Swoboda, "RAMA: A Rapid Multicut Algorithm on GPU": P, PD, PD+
// and D. They raise the run's bound, and return their clustering as a series of contractions.
#pragma once

#include "solver/levels/hierarchy.hpp"
#include "solver/source.hpp"

namespace lacut::solver {

/// Algorithm 3 on the level to which the one descent so far has taken the source's nodes. Mode D
/// adds no contraction.
void solve_as_in_paper(Run& run, Source& source, Index nodes, Level level, Descents& descents);

}  // namespace lacut::solver
