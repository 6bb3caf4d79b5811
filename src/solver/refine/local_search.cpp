#include "solver/refine/local_search.hpp"

#include "solver/interfaces/ranking.hpp"

namespace lacut::solver {
namespace {

MoveRound move(Run& run, LevelView level, MoveState& state, const MoveRule& rule) {
  const Matrix& a = level.costs;
  const std::optional<Matrix>& base = level.structure.base;
  const MoveRound round = base ? run.moves().move_connected_nodes(a, *base, state, rule)
                               : run.moves().move_nodes(a, state, rule);
  const Index flags_per_work = run.parameters().refinement.moving.flags_per_work;
  run.add_work(a.some_rows(round.examined + round.moved).work + a.rows() / flags_per_work);
  return round;
}

void descend(Run& run, LevelView level, MoveState& state, int rounds) {
  for (int round = 0; round < rounds && !run.should_stop(); ++round) {
    // After a perturbation, the nodes that lost are tabu for the first round.
    if (move(run, level, state, {run.next_seed()}).moved == 0 && round > 0) return;
  }
}

/// Moves that lose first, a descent from there, and the rollback of whatever did not pay.
void perturb(Run& run, LevelView level, MoveState& state, int rounds) {
  const Partition before = state.clustering.clone();
  const double share = run.parameters().refinement.moving.perturbed_share;
  const double allowed_loss = node_draw(0, run.next_seed());
  move(run, level, state, {run.next_seed(), share, allowed_loss});
  descend(run, level, state, rounds);
  state.clustering = run.moves().roll_back_losses(level.costs, before, std::move(state.clustering));
}

}  // namespace

Partition move_nodes(Run& run, LevelView level, Partition clustering, const Effort& effort) {
  if (run.should_stop()) return clustering;
  return run.timed(Phase::Refine, [&] {
    MoveState state = run.moves().start_moves(std::move(clustering));
    descend(run, level, state, effort.rounds);
    for (int i = 0; i < effort.perturbations && !run.should_stop(); ++i) {
      perturb(run, level, state, effort.rounds);
    }
    return run.partitions().renumber(state.clustering);
  });
}

Partition cool(Run& run, LevelView level, Partition clustering) {
  return run.timed(Phase::Refine, [&] {
    MoveState state = run.moves().start_moves(std::move(clustering));
    const SynchronousCooling& cooling = run.parameters().refinement.cooling;
    Cost temperature = cooling.hottest * run.selection().mean_attraction(level.costs);
    for (int round = 0; round < cooling.rounds && !run.should_stop(); ++round) {
      move(run, level, state, {run.next_seed(), cooling.heated_share, 0, temperature});
      temperature *= cooling.decay;
    }
    descend(run, level, state, cooling.rounds);
    return run.partitions().renumber(state.clustering);
  });
}

}  // namespace lacut::solver
