// Mode exact: independent parts, edges that the gap decides, and branch and cut for the rest.
#pragma once

#include "solver/run.hpp"
#include "solver/scaling.hpp"

namespace lacut::solver {

struct ProofSettings {
  Precision precision{};
  /// Whether it also anneals near the solutions of the relaxation. That finds most optima early, so
  /// only a test of the search itself does without.
  bool uses_heuristics = true;
  /// Hears from time to time how much the start has been improved, and what gap is left.
  std::function<void(Cost gain, Cost gap)> report = [](Cost, Cost) {};
};

struct Proof {
  Partition clustering;
  Cost gap;  ///< no clustering is better by more
};

/// The optimum, or the best clustering when the run must stop. The triangles are the dual's, and
/// the sizes of the costs sum to less than 2⁵².
Proof prove(Run& run, const Matrix& a, const Partition& start, const Triangles& triangles,
            const ProofSettings& settings);

}  // namespace lacut::solver
