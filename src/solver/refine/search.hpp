// The modes fast, balanced, best and exact.
#pragma once

#include <optional>

#include "solver/refine/heuristics.hpp"

namespace lacut::solver {

struct Found {
  /// The initial one if there is one, and the result of each mode on the way. The last is the best.
  std::vector<Partition> clusterings;
  Triangles triangles;  ///< of the dual, if it ran
};

/// Searches as long as `mode` says, and raises the run's bound. The result is never worse than
/// `initial`. Every objective of A is a multiple of `unit`.
Found search(Run& run, const Matrix& a, Heuristics& heuristics, Mode mode,
             std::optional<Partition> initial, Cost unit);

}  // namespace lacut::solver
