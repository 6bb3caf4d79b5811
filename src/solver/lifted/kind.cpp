#include "solver/lifted/kind.hpp"

#include "solver/anneal/chain.hpp"
#include "solver/lifted/bridges.hpp"
#include "solver/lifted/connected_gains.hpp"

namespace lacut::solver {
namespace {

struct LiftedCoarsening {
  /// Each level costs two products and a mask, so a matching must join many to be worth one.
  JoinRule joins{.floor = 0, .handshake_rounds = 3, .least_pairs_per_node = 0.28};
  /// A large level that keeps this share of its nodes has stalled. On images its last few joins are
  /// left to node moves, which need no contraction.
  double stalled_share = 0.97;
  Index fewest_nodes_to_stall = 10'000;
  /// A third round of bridges finds next to none.
  int most_rounds_of_bridges = 2;
  /// Moves that keep clusters connected cannot be rolled back, so annealing takes the place of each
  /// perturbation.
  int sweeps_per_perturbation = 20;
};
constexpr LiftedCoarsening kLifted;

class LiftedKind final : public Kind {
 public:
  explicit LiftedKind(Matrix base) : base_(std::move(base)) {}

  std::unique_ptr<Kind> contracted(Run& run, const Partition& k) const override {
    return lifted_kind(run.contract(base_, k));
  }

  /// A node that nothing attracts may still be a bridge.
  std::unique_ptr<Kind> restricted(Run&, const Array<Index>&) const override { return nullptr; }

  /// A⁺⟨G⟩ + A⁻: only base edges can be chosen, and every repulsive edge is a conflict.
  std::optional<Matrix> joinable(Run& run, const Matrix& a) const override {
    return run.timed(Phase::Select, [&] { return run.selection().mask_attraction(a, base_); });
  }

  const Matrix& connections(const Matrix& /*a*/) const override { return base_; }

  /// Along base edges, and where those stall, over bridges.
  Partition next_joins(Run& run, const Matrix& a, JoinHistory& history) const override {
    if (!std::exchange(history.has_stalled, false)) {
      Partition k = matching_or_forest(run, *joinable(run, a), kLifted.joins, history);
      history.has_stalled = k.clusters < k.nodes() && k.nodes() > kLifted.fewest_nodes_to_stall &&
                            k.clusters >= kLifted.stalled_share * k.nodes();
      if (k.clusters < k.nodes()) return k;
    }
    if (history.stalls++ == kLifted.most_rounds_of_bridges)
      return run.partitions().singletons(a.rows());
    return lifted::find_bridges(run, a, base_);
  }

  Partition improve(Run& run, const Matrix& a, Partition clustering,
                    const Effort& /*effort*/) const override {
    return run.should_stop() ? std::move(clustering)
                             : std::move(cool_chains(run, a, clustering, 0, 1)[0]);
  }

  std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start,
                                int sweeps) const override {
    return cool_chains(run, a, start, sweeps, kAnnealing.chains);
  }

  std::vector<Partition> variations(Run& run, const Matrix& rest, const Partition& best,
                                    const Effort& effort,
                                    Index /*entries_of_whole*/) const override {
    return anneal(run, rest, best, kLifted.sweeps_per_perturbation * effort.perturbations);
  }

 private:
  /// With no sweeps it only descends, and is never worse.
  std::vector<Partition> cool_chains(Run& run, const Matrix& a, const Partition& start, int sweeps,
                                     int count) const {
    run.note_host_work("the node moves of a lifted problem");
    return run.timed(Phase::Refine, [&] {
      const HostMatrix costs(a);
      const HostMatrix base(base_);
      std::vector<Chain<lifted::ConnectedGains>> chains;
      chains.reserve(count);
      for (int chain = 0; chain < count; ++chain) {
        chains.emplace_back(lifted::ConnectedGains(*costs, *base, start.labels.download()),
                            Cooling{sweeps, kAnnealing.sparse, run.next_seed()});
      }
      return partitions_of(memory_of(run, a), run_chains(run, std::move(chains)));
    });
  }

  Matrix base_;
};

}  // namespace

std::unique_ptr<Kind> lifted_kind(Matrix base) {
  return std::make_unique<LiftedKind>(std::move(base));
}

}  // namespace lacut::solver
