// Recombination: contract what two clusterings agree on, and solve the small rest again.
#pragma once

#include "solver/refine/v_cycle.hpp"

namespace lacut::solver {

/// No worse than either. If `reparametrised` costs are given, the rest is built anew on those.
Partition recombine(Run& run, LevelView level, const Partition& first, const Partition& second,
                    const Matrix* reparametrised, const VCycleSettings& settings);

}  // namespace lacut::solver
