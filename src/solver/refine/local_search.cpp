#include "solver/refine/local_search.hpp"

#include "solver/ranking.hpp"

namespace lacut::solver {
namespace {

MoveRound move(Run& run, const Matrix& a, MoveState& state, const MoveRule& rule) {
  constexpr Index kFlagsPerStep = 4;
  const MoveRound round = run.steps().move_nodes(a, state, rule);
  run.add_work(a.some_rows(round.examined + round.moved).work + a.rows() / kFlagsPerStep);
  return round;
}

void descend(Run& run, const Matrix& a, MoveState& state, int rounds) {
  for (int round = 0; round < rounds && !run.should_stop(); ++round) {
    // After a shake, the nodes that dared rest for the first round.
    if (move(run, a, state, {run.next_seed()}).moved == 0 && round > 0) return;
  }
}

/// Moves that lose first, a descent from there, and the rollback of whatever did not pay.
void shake(Run& run, const Matrix& a, MoveState& state, int rounds) {
  constexpr double kDaringShare = 0.3;
  const Partition before = state.clustering.clone();
  const double boldness = node_draw(0, run.next_seed());
  move(run, a, state, {run.next_seed(), kDaringShare, boldness});
  descend(run, a, state, rounds);
  run.books().roll_back_losses(a, before, state);
}

}  // namespace

Partition improve(Run& run, const Matrix& a, Partition clustering, const Effort& effort) {
  if (run.should_stop()) return clustering;
  return run.timed(Phase::Refine, [&] {
    MoveState state = run.books().start_moves(std::move(clustering));
    descend(run, a, state, effort.rounds);
    for (int i = 0; i < effort.shakes && !run.should_stop(); ++i)
      shake(run, a, state, effort.rounds);
    return run.books().renumber(state.clustering);
  });
}

}  // namespace lacut::solver
