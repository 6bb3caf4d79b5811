// Where absent pairs have a cost, a V-cycle carries its clustering down, as in the Leiden algorithm
// of Traag, Waltman and van Eck: nodes move, single nodes gather inside their clusters, and those
// groups are contracted.
#include "solver/levels/method.hpp"
#include "solver/anneal/chain.hpp"
#include "solver/anneal/row_gains.hpp"

namespace lacut::solver {
namespace {

/// In a round each node has one turn.
Partition descend(Run& run, LevelView level, Partition clustering, const Descent& descent) {
  if (run.should_stop()) return clustering;
  return run.timed(Phase::Refine, [&] {
    const AbsentMoving& absent = run.parameters().problems.absent;
    const Matrix& a = level.costs;
    SizedMoves state =
        run.sized().start_sized_moves(a, level.structure.null_model, std::move(clustering));
    const std::uint32_t degree = a.some_rows(1).work;
    const std::uint32_t turns =
        std::clamp(std::bit_floor(degree), absent.fewest_turns, absent.most_turns);
    for (int round = 0; round < descent.rounds && !run.should_stop(); ++round) {
      MoveRound all;
      for (Turn turn{run.next_seed(), 0, turns, round < descent.rounds_on_plateaus};
           turn.number < turn.of; ++turn.number) {
        const MoveRound done = run.sized().move_sized_nodes(a, state, turn);
        all = {all.moved + done.moved, all.examined + done.examined};
      }
      run.add_work(a.some_rows(all.examined).work + a.some_rows(all.moved).work + a.rows());
      if (all.moved <= absent.few_moves * a.rows()) break;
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
    carried_ = descend(run_, level, std::move(*carried_), absent_.first);
    if (carried_->clusters >= absent_.share_of_last_level * level.nodes()) return std::nullopt;
    return run_.timed(Phase::Select, [&] {
      Partition groups = groups_in(level, *carried_);
      carried_ = run_.partitions().coarsen(*carried_, groups);
      return groups;
    });
  }

  std::optional<Partition> clustering() && override { return std::move(carried_); }

 private:
  Partition groups_in(LevelView level, const Partition& clusters) {
    if (clusters.clusters <= absent_.share_to_contract_whole * level.nodes()) {
      run_.add_work(level.costs.row_range().work);
      Partition groups = run_.sized().gather(level.costs, level.structure.null_model, clusters,
                                             run_.next_seed(), absent_.gathering_rounds);
      if (groups.clusters < groups.nodes()) return groups;
    }
    return run_.partitions().renumber(clusters);
  }

  Run& run_;
  const AbsentMoving& absent_ = run_.parameters().problems.absent;
  std::optional<Partition> carried_;
};

class AbsentRefiner final : public Refiner {
 public:
  Partition improve(Run& run, LevelView level, Partition clustering,
                    const Effort& effort) const override {
    const int on_plateaus = run.parameters().problems.absent.rounds_on_plateaus;
    return descend(run, level, std::move(clustering), {effort.rounds, on_plateaus});
  }

  std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                int passes) const override {
    return run.timed(Phase::Refine, [&] {
      const HostMatrix a(level.costs);
      const NullModel model = level.structure.null_model.copy_to(la::heap());
      const Cooling cooling{passes, run.parameters().problems.absent.temperatures};
      return partitions_of(memory_of(run, level.costs), run_chains(run, cooling, [&](Seed seed) {
                             return RowGains(*a, model, start.labels.download(), seed);
                           }));
    });
  }
};

}  // namespace

Method absent_method(const Parameters& parameters) {
  static const AbsentRefiner refiner;
  return {make_coarsener<Gatherer>, refiner, parameters.problems.absent.budgets,
          parameters.problems.absent.revisits};
}

}  // namespace lacut::solver
