// Recombination: contract what two clusterings agree on, and solve the small rest again.
#pragma once

#include "solver/refine/multilevel.hpp"

namespace lacut::solver {

/// No worse than `first`. `guide`, if given, has the reparametrised costs of A; the rest of a large
/// graph is then annealed too, which mode fast has no time for.
Partition recombine(Run& run, const Matrix& a, const Partition& first, const Partition& second,
                    const Matrix* guide, const CycleSettings& settings);

}  // namespace lacut::solver
