// Every edge of a lifted problem pays, but only base edges connect a cluster.
#include "solver/anneal/chain.hpp"
#include "solver/levels/joins.hpp"
#include "solver/lifted/bridges.hpp"
#include "solver/lifted/connected_gains.hpp"

namespace lacut::solver {
namespace {

struct LiftedSearch {
  /// Each level costs two products and a mask, so a matching must join many to be worth one.
  JoinRule joins{.floor = 0, .handshake_rounds = 3, .least_pairs_per_node = 0.28};
  /// A large level that keeps this share of its nodes has stalled. On images its last few joins are
  /// left to node moves, which need no contraction.
  double stalled_share = 0.97;
  Index fewest_nodes_to_stall = 10'000;
  /// A third round of bridges finds next to none.
  int most_rounds_of_bridges = 2;
  /// A node waits for the neighbours that go first, so a descent needs more rounds than usual. With
  /// 1, lifted-photo-1m ends 15 higher.
  int round_factor = 3;
};
constexpr LiftedSearch kLifted;

/// Along base edges, and where those stall, over bridges.
class LiftedCoarsener final : public InsideFirst {
 public:
  LiftedCoarsener(Run& run, std::optional<Partition> start, std::uint32_t noise)
      : InsideFirst(run, std::move(start), noise), edges_(kLifted.joins, noise) {}

 private:
  Partition join(Run& run, LevelView level) override {
    if (!std::exchange(has_stalled_, false)) {
      Partition k =
          among_joinable(run, level, [&](const Matrix& costs) { return edges_(run, costs); });
      has_stalled_ = k.clusters < k.nodes() && k.nodes() > kLifted.fewest_nodes_to_stall &&
                     k.clusters >= kLifted.stalled_share * k.nodes();
      if (k.clusters < k.nodes()) return k;
    }
    if (rounds_of_bridges_++ == kLifted.most_rounds_of_bridges)
      return run.partitions().singletons(level.nodes());
    return lifted::find_bridges(run, level.costs, level.connections());
  }

  MatchingThenForest edges_;
  bool has_stalled_ = false;
  int rounds_of_bridges_ = 0;
};

class LiftedRefiner final : public Refiner {
 public:
  Partition improve(Run& run, LevelView level, Partition clustering,
                    const Effort& effort) const override {
    return move_nodes(run, level, std::move(clustering), {kLifted.round_factor * effort.rounds});
  }

  std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                int passes) const override {
    return run.timed(Phase::Refine, [&] {
      const HostMatrix a(level.costs);
      const HostMatrix base(level.connections());
      return partitions_of(memory_of(run, level.costs),
                           run_chains(run, {passes, kAnnealing.sparse}, [&](Seed) {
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

const Method& lifted_method() {
  static const LiftedRefiner refiner;
  static const Method method{make_coarsener<LiftedCoarsener>, refiner};
  return method;
}

}  // namespace lacut::solver
