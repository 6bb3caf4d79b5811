// The V-cycle: coarsen, and then move nodes on the way back.
#pragma once

#include "solver/levels/method.hpp"

namespace lacut::solver {

struct VCycleSettings {
  const Method& method;
  Effort effort{};
  std::uint32_t noise = 0;  ///< in the choice of edges (see edge_rank)

  Partition improve(Run& run, LevelView level, Partition clustering) const {
    return method.refiner.improve(run, level, std::move(clustering), effort);
  }
};

/// From singletons. With `reports`, the user hears of each level.
Partition construct(Run& run, LevelView level, const VCycleSettings& settings,
                    bool reports = false);

/// Never worse than `start`, even if it is cut short.
Partition v_cycle(Run& run, LevelView level, Partition start, const VCycleSettings& settings);

}  // namespace lacut::solver
