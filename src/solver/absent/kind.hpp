// Levels whose absent pairs have a cost. K contracts A to Kᵀ A K, and s to Kᵀ s.
//
// A V-cycle carries its clustering down, as the Leiden algorithm does: on each level nodes move,
// single nodes gather inside their clusters, and those groups are contracted.
#pragma once

#include "solver/absent/gains.hpp"
#include "solver/levels/level.hpp"

namespace lacut::solver {

std::unique_ptr<Kind> absent_kind(absent::NullModel model);

}  // namespace lacut::solver
