// The V-cycle: coarsen, and then move nodes on the way back. It returns a clustering of any kind of
// level.
#pragma once

#include "solver/levels/level.hpp"

namespace lacut::solver {

struct VCycleSettings {
  Effort effort;
  std::uint32_t noise = 0;  ///< in the choice of edges (see edge_rank)
};

/// From singletons. With `reports`, the user hears of each level.
Partition construct(Run& run, LevelView level, const VCycleSettings& settings,
                    bool reports = false);

/// Coarsens inside the clusters of `start`, so that whole pieces of them move. Never worse.
Partition v_cycle(Run& run, LevelView level, Partition start, const VCycleSettings& settings);

}  // namespace lacut::solver
