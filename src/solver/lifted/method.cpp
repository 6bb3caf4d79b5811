// Every edge of a lifted problem pays, but only base edges connect a cluster.
#include "solver/anneal/chain.hpp"
#include "solver/levels/joins.hpp"
#include "solver/lifted/bridges.hpp"
#include "solver/lifted/connected_gains.hpp"

namespace lacut::solver {
namespace {

/// Along base edges, and where those stall, over bridges.
class LiftedCoarsener final : public InsideFirst {
 public:
  LiftedCoarsener(Run& run, std::optional<Partition> start, std::uint32_t noise)
      : InsideFirst(run, std::move(start), noise),
        lifted_(run.parameters().problems.lifted),
        edges_(lifted_.joins, noise) {}

 private:
  Partition join(Run& run, LevelView level) override {
    if (!std::exchange(has_stalled_, false)) {
      Partition k =
          among_joinable(run, level, [&](const Matrix& costs) { return edges_(run, costs); });
      has_stalled_ = k.clusters < k.nodes() && k.nodes() > lifted_.fewest_nodes_to_stall &&
                     k.clusters >= lifted_.stalled_share * k.nodes();
      if (k.clusters < k.nodes()) return k;
    }
    if (rounds_of_bridges_++ == lifted_.most_rounds_of_bridges)
      return run.partitions().singletons(level.nodes());
    return lifted::find_bridges(run, level.costs, level.connections());
  }

  const LiftedSearch& lifted_;
  MatchingThenForest edges_;
  bool has_stalled_ = false;
  int rounds_of_bridges_ = 0;
};

class LiftedRefiner final : public Refiner {
 public:
  Partition improve(Run& run, LevelView level, Partition clustering,
                    const Effort& effort) const override {
    const int factor = run.parameters().problems.lifted.round_factor;
    return move_nodes(run, level, std::move(clustering), {factor * effort.rounds});
  }

  std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                int passes) const override {
    return run.timed(Phase::Refine, [&] {
      const HostMatrix a(level.costs);
      const HostMatrix base(level.connections());
      const Cooling cooling{passes, run.parameters().refinement.annealing.sparse};
      return partitions_of(memory_of(run, level.costs), run_chains(run, cooling, [&](Seed) {
                             return lifted::ConnectedGains(*a, *base, start.labels.download());
                           }));
    });
  }

  /// To roll back a perturbation could disconnect a cluster, so annealing takes its place.
  std::vector<Partition> variations(Run& run, LevelView rest, const Partition& best,
                                    const Effort& effort,
                                    Index /*entries_of_whole*/) const override {
    if (effort.passes > 0) return anneal(run, rest, best, effort.passes);
    std::vector<Partition> found;
    found.push_back(cool(run, rest, best.clone()));
    return found;
  }
};

}  // namespace

Method lifted_method(const Parameters& parameters) {
  static const LiftedRefiner refiner;
  return {make_coarsener<LiftedCoarsener>, refiner, parameters.problems.lifted.budgets};
}

}  // namespace lacut::solver
