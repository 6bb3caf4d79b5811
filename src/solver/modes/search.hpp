// The modes fast, balanced and best. They raise the run's bound, and return clusterings.
#pragma once

#include "solver/levels/method.hpp"

namespace lacut::solver {

struct Found {
  /// The initial one if there is one, and the result of each mode on the way. The last is the best.
  std::vector<Partition> clusterings;
  Triangles triangles;  ///< of the dual, if it ran
};

/// The result is never worse than `initial`. Every objective is a multiple of `unit`.
Found search(Run& run, LevelView level, const Method& method, Mode mode,
             std::optional<Partition> initial, Cost unit);

}  // namespace lacut::solver
