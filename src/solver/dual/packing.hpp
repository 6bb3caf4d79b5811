// Packs conflicted cycles of any length, the short ones first, batch by batch.
#pragma once

#include <optional>

#include "solver/run.hpp"

namespace lacut::solver {

struct PackingLimits {
  Index first_hops;  ///< the limit on the length of a path starts here
  std::int64_t work;
  std::int64_t triangles;
  bool confines;  ///< see la::Regions
};

struct Packing {
  /// Adding the residual's triangles to the multipliers raises LB(λ) by this or more.
  Cost gain = 0;
  /// The length at which to go on, if a limit ended it among the long cycles.
  std::optional<Index> unfinished_hops;
};

Packing pack_cycles(Run& run, Residual& residual, const PackingLimits& limits);

}  // namespace lacut::solver
