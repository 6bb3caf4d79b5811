// Where absent pairs have a cost, a V-cycle carries its clustering down, as in the Leiden algorithm
// of Traag, Waltman and van Eck: nodes move, single nodes gather inside their clusters, and those
// groups are contracted.
#include "solver/levels/method.hpp"
#include "solver/anneal/chain.hpp"
#include "solver/anneal/row_gains.hpp"

namespace lacut::solver {
namespace {

struct Descent {
  int rounds;
  /// In so many of the first, moves that gain nothing are made too.
  int rounds_on_plateaus = 0;
};

struct AbsentMoving {
  /// On the way down. With 3, `fast` ends 1 % lower on a random graph of a million edges.
  Descent first{.rounds = 4};
  /// On the way up. Cluster editing is mostly plateaus: without these, `fast` ends 0.9 % short on
  /// heur185, and not 0.3 %.
  int rounds_on_plateaus = 2;
  /// A round has about as many turns as a node has neighbours, so that few of those propose
  /// together. With 4 on all levels, that random graph ends 4 % lower.
  std::uint32_t fewest_turns = 4;
  std::uint32_t most_turns = 32;
  /// A descent ends with a round in which no more than this share of the nodes move.
  double few_moves = 0.0005;
  int gathering_rounds = 4;
  /// Clusters that leave more than this share of the nodes are contracted whole, and with more than
  /// the second the level is the last. Otherwise heur185 has twice the levels, all nearly alike.
  double share_to_contract_whole = 0.9;
  double share_of_last_level = 0.999;
  /// Clusters are many and small, so a few nodes hold each and it melts late.
  Temperatures temperatures{0.3, 0.03};
  /// The table of dense annealing and the dual only see A. The attempts are about a dozen V-cycles,
  /// by which large networks have settled.
  Budgets budgets{.fast = {9e5, 0, 1500}, .annealing = {}, .bound = {}, .attempts = {3.5e7, 130}};
  /// Communities hardly shrink A at first: all levels of a planted partition would take twice its
  /// memory. The second V-cycle takes web-NotreDame from 0.59 to 0.44 % short.
  Revisits revisits{.kept_share = 0.5, .second_cycle_share = 0.4};
};
constexpr AbsentMoving kAbsent;

/// In a round each node has one turn.
Partition descend(Run& run, LevelView level, Partition clustering, const Descent& descent) {
  if (run.should_stop()) return clustering;
  return run.timed(Phase::Refine, [&] {
    const Matrix& a = level.costs;
    SizedMoves state =
        run.sized().start_sized_moves(a, level.structure.null_model, std::move(clustering));
    const std::uint32_t degree = a.some_rows(1).work;
    const std::uint32_t turns =
        std::clamp(std::bit_floor(degree), kAbsent.fewest_turns, kAbsent.most_turns);
    for (int round = 0; round < descent.rounds && !run.should_stop(); ++round) {
      MoveRound all;
      for (Turn turn{run.next_seed(), 0, turns, round < descent.rounds_on_plateaus};
           turn.number < turn.of; ++turn.number) {
        const MoveRound done = run.sized().move_sized_nodes(a, state, turn);
        all = {all.moved + done.moved, all.examined + done.examined};
      }
      run.add_work(a.some_rows(all.examined).work + a.some_rows(all.moved).work + a.rows());
      if (all.moved <= kAbsent.few_moves * a.rows()) break;
    }
    return run.partitions().renumber(state.moves.clustering);
  });
}

class Gatherer final : public Coarsener {
 public:
  Gatherer(Run& run, std::optional<Partition> start, std::uint32_t /*noise*/)
      : run_(run), carried_(std::move(start)) {}

  std::optional<Partition> next(LevelView level) override {
    if (!carried_) carried_ = run_.partitions().singletons(level.nodes());
    carried_ = descend(run_, level, std::move(*carried_), kAbsent.first);
    if (carried_->clusters >= kAbsent.share_of_last_level * level.nodes()) return std::nullopt;
    return run_.timed(Phase::Select, [&] {
      Partition groups = groups_in(level, *carried_);
      carried_ = run_.partitions().coarsen(*carried_, groups);
      return groups;
    });
  }

  std::optional<Partition> clustering() && override { return std::move(carried_); }

 private:
  Partition groups_in(LevelView level, const Partition& clusters) {
    if (clusters.clusters <= kAbsent.share_to_contract_whole * level.nodes()) {
      run_.add_work(level.costs.row_range().work);
      Partition groups = run_.sized().gather(level.costs, level.structure.null_model, clusters,
                                             run_.next_seed(), kAbsent.gathering_rounds);
      if (groups.clusters < groups.nodes()) return groups;
    }
    return run_.partitions().renumber(clusters);
  }

  Run& run_;
  std::optional<Partition> carried_;
};

class AbsentRefiner final : public Refiner {
 public:
  Partition improve(Run& run, LevelView level, Partition clustering,
                    const Effort& effort) const override {
    return descend(run, level, std::move(clustering), {effort.rounds, kAbsent.rounds_on_plateaus});
  }

  std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                int passes) const override {
    return run.timed(Phase::Refine, [&] {
      const HostMatrix a(level.costs);
      const NullModel model = level.structure.null_model.copy_to(la::heap());
      return partitions_of(memory_of(run, level.costs),
                           run_chains(run, {passes, kAbsent.temperatures}, [&](Seed seed) {
                             return RowGains(*a, model, start.labels.download(), seed);
                           }));
    });
  }
};

}  // namespace

const Method& absent_method() {
  static const AbsentRefiner refiner;
  static const Method method{make_coarsener<Gatherer>, refiner, kAbsent.budgets, kAbsent.revisits};
  return method;
}

}  // namespace lacut::solver
