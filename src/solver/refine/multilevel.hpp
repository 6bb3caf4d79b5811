// V-cycles: coarsen, and then move nodes on every level on the way back.
#pragma once

#include "solver/refine/local_search.hpp"

namespace lacut::solver {

struct CycleSettings {
  Effort effort;
  std::uint32_t noise = 0;  ///< of the matchings (see edge_rank)
};

/// A clustering from singletons. With `reports`, the user hears of each level.
Partition construct(Run& run, const Matrix& a, const CycleSettings& settings, bool reports = false);

/// Coarsens inside the clusters of `start`, so that whole pieces of them move. Never worse.
Partition v_cycle(Run& run, const Matrix& a, Partition start, const CycleSettings& settings);

}  // namespace lacut::solver
