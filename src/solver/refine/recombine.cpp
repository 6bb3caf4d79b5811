#include "solver/refine/recombine.hpp"

namespace lacut::solver {

Partition recombine(Run& run, LevelView level, const Partition& first, const Partition& second,
                    const Matrix* reparametrised, const VCycleSettings& settings) {
  const Partition k = run.timed(Phase::Select, [&] {
    return run.partitions().agreement(level.connections(), first, second);
  });
  if (run.should_stop()) return first.clone();
  run.reach(Milestone::Recombination);
  const Refiner& refiner = settings.method.refiner;
  const Level rest = contract(run, level, k);
  Partition best = run.partitions().coarsen(first, k);
  const auto take_in = [&](const Partition& other) {
    best = refiner.best_of_both(run, rest.view(), best, other);
  };

  take_in(run.partitions().coarsen(second, k));
  if (!run.should_stop()) {
    Partition fresh =
        reparametrised != nullptr
            ? construct(run, {run.contract(*reparametrised, k), rest.structure}, settings)
            : construct(run, rest.view(), settings);
    take_in(settings.improve(run, rest.view(), std::move(fresh)));
  }
  if (!run.should_stop()) {
    std::ranges::for_each(
        refiner.variations(run, rest.view(), best, settings.effort, level.costs.entries()),
        take_in);
  }
  best = v_cycle(run, rest.view(), std::move(best), settings);
  return refiner.improve(run, level, run.partitions().compose(k, best),
                         {.rounds = settings.effort.rounds});
}

}  // namespace lacut::solver
