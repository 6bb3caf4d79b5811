#include "solver/refine/recombine.hpp"

namespace lacut::solver {

Partition recombine(Run& run, LevelView level, const Partition& first, const Partition& second,
                    const Matrix* reparametrised, const VCycleSettings& settings) {
  const Partition k = run.timed(Phase::Select, [&] {
    return run.partitions().agreement(level.kind.connections(level.costs), first, second);
  });
  if (run.should_stop()) return first.clone();
  const Level rest = contract(run, level, k);
  Partition best = run.partitions().coarsen(first, k);
  const auto take_in = [&](const Partition& other) {
    best = rest.kind->fuse(run, rest.costs, best, other);
  };

  take_in(run.partitions().coarsen(second, k));
  if (!run.should_stop()) {
    Partition fresh = reparametrised != nullptr
                          ? construct(run, {run.contract(*reparametrised, k), *rest.kind}, settings)
                          : construct(run, rest.view(), settings);
    take_in(rest.view().improve(run, std::move(fresh), settings.effort));
  }
  if (!run.should_stop()) {
    std::ranges::for_each(
        rest.kind->variations(run, rest.costs, best, settings.effort, level.costs.entries()),
        take_in);
  }
  best = v_cycle(run, rest.view(), std::move(best), settings);
  return level.improve(run, run.partitions().compose(k, best), {.rounds = settings.effort.rounds});
}

}  // namespace lacut::solver
