// Synchronous rounds of node moves on one level, in which all nodes move at once.
#pragma once

#include "solver/levels/level.hpp"

namespace lacut::solver {

/// A clustering that is no worse. Perturbations need a level without G.
Partition move_nodes(Run& run, LevelView level, Partition clustering, const Effort& effort);

/// Annealing by synchronous rounds, with a descent at the end. The result may be worse as a whole.
Partition cool(Run& run, LevelView level, Partition clustering);

}  // namespace lacut::solver
