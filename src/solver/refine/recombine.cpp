#include "solver/refine/recombine.hpp"

namespace lacut::solver {
namespace {

/// Takes `other` in each region where it is no worse. With clusters named alike on both sides, the
/// step from one to the other is a set of node moves, of which the losing groups can be rolled
/// back.
Partition fuse(Run& run, const Matrix& a, const Partition& base, const Partition& other) {
  run.add_work(a.row_range().work);
  return run.timed(Phase::Refine, [&] {
    const Partition before = run.partitions().name_by_hubs(a, base);
    return run.partitions().renumber(
        run.moves().roll_back_losses(a, before, run.partitions().name_by_hubs(a, other)));
  });
}

}  // namespace

Partition recombine(Run& run, const Matrix& a, const Partition& first, const Partition& second,
                    const Matrix* guide, const CycleSettings& settings) {
  const Partition k =
      run.timed(Phase::Select, [&] { return run.partitions().agreement(a, first, second); });
  if (run.should_stop()) return first.clone();
  const Matrix rest = run.contract(a, k);
  Partition best =
      fuse(run, rest, run.partitions().coarsen(first, k), run.partitions().coarsen(second, k));
  if (!run.should_stop()) {
    Partition fresh = guide != nullptr ? construct(run, run.contract(*guide, k), settings)
                                       : construct(run, rest, settings);
    best = fuse(run, rest, best, improve(run, rest, std::move(fresh), settings.effort));
  }
  // On a smaller graph, the same steps gain more in further attempts.
  constexpr Index kFewestEntriesToAnneal = 1 << 19;
  if (guide != nullptr && a.entries() >= kFewestEntriesToAnneal && !run.should_stop()) {
    best = fuse(run, rest, best, cool(run, rest, best.clone()));
  }
  best = v_cycle(run, rest, std::move(best), settings);
  return improve(run, a, run.partitions().compose(k, best), {.rounds = settings.effort.rounds});
}

}  // namespace lacut::solver
