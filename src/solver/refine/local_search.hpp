// Synchronous rounds of node moves on one level, in which all nodes move at once.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

struct Effort {
  int rounds = 0;         ///< the most in one descent
  int perturbations = 0;  ///< attempts to leave the local optimum
};

/// A clustering that is no worse.
Partition move_nodes(Run& run, const Matrix& a, Partition clustering, const Effort& effort);

/// Annealing by synchronous rounds, with a descent at the end. The result may be worse as a whole.
Partition cool(Run& run, const Matrix& a, Partition clustering);

}  // namespace lacut::solver
