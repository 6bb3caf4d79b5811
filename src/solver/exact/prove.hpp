// Mode exact: independent parts, edges that the gap decides, and branch and cut for the rest.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

/// The largest gap that a finished proof leaves: about 10⁻⁹ of Σ |c|, and none if objectives lie
/// further apart than that.
inline Cost proof_slack(Cost unit) {
  constexpr Cost kSlack = 1e-9 * la::kGridTotal / 2;
  return unit > kSlack ? 0 : kSlack;
}

/// The optimum, or the best clustering when the run must stop. Raises the run's bound. The
/// triangles are the dual's, and every objective is a multiple of `unit`.
Partition prove(Run& run, const Matrix& a, const Partition& start, const Triangles& triangles,
                Cost unit);

}  // namespace lacut::solver
