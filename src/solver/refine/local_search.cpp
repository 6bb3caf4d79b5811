#include "solver/refine/local_search.hpp"

#include "solver/interfaces/ranking.hpp"

namespace lacut::solver {
namespace {

struct Moving {
  /// With more, the perturbed nodes would form one group, which is rolled back as a whole.
  double perturbed_share = 0.3;
  /// The scan for active nodes reads so many in the time of one entry.
  Index flags_per_work = 4;
};
constexpr Moving kMoving;

struct SynchronousCooling {
  /// Pixel graphs gain little from more.
  int rounds = 24;
  /// As a share of the mean attraction. That mends the borders of an image's segments; at a quarter
  /// of it, little is gained.
  double hottest = 0.2;
  double decay = 0.92;  ///< down to a seventh in the last round
  /// If all nodes were heated at once, neighbours would mostly block each other.
  double heated_share = 0.7;
};
constexpr SynchronousCooling kCooling;

MoveRound move(Run& run, LevelView level, MoveState& state, const MoveRule& rule) {
  const Matrix& a = level.costs;
  const std::optional<Matrix>& base = level.structure.base;
  const MoveRound round = base ? run.moves().move_connected_nodes(a, *base, state, rule)
                               : run.moves().move_nodes(a, state, rule);
  run.add_work(a.some_rows(round.examined + round.moved).work + a.rows() / kMoving.flags_per_work);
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
  const double allowed_loss = node_draw(0, run.next_seed());
  move(run, level, state, {run.next_seed(), kMoving.perturbed_share, allowed_loss});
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
    Cost temperature = kCooling.hottest * run.selection().mean_attraction(level.costs);
    for (int round = 0; round < kCooling.rounds && !run.should_stop(); ++round) {
      move(run, level, state, {run.next_seed(), kCooling.heated_share, 0, temperature});
      temperature *= kCooling.decay;
    }
    descend(run, level, state, kCooling.rounds);
    return run.partitions().renumber(state.clustering);
  });
}

}  // namespace lacut::solver
