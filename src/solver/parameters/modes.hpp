// How much work the modes fast, balanced and best give to what.
#pragma once

#include "solver/parameters/budgets.hpp"
#include "solver/parameters/refinement.hpp"

namespace lacut::solver {

struct Attempts {
  /// The first V-cycle is all that a large graph gets in `fast`. Later rounds move few nodes.
  Effort first_v_cycle{.rounds = 6};
  /// Later V-cycles descend until next to nothing moves.
  int rounds = 20;
  /// They perturb more as the easy gains run out, which is what small graphs need.
  int attempts_per_perturbation = 4;
  int most_perturbations = 8;
  /// With synchronous rounds in place of these, `balanced` ends 145 higher on lifted-photo-1m.
  int passes_per_perturbation = 20;
  /// Each run of annealing is twice as long as the last, so short runs waste at most half.
  int first_passes = 32;
  int most_passes = 1 << 20;
};

struct BalancedMode {
  /// The bound has stalled when a few rounds close no more than this share of the gap.
  double stall = 0.05;
  /// A climb that took less than this share of the budget is loosened and repeated.
  double share_for_second_climb = 1.0 / 3;
};

struct BestMode {
  /// It ends after so much work without progress.
  Budget patience{1e9, 200};
  /// Without a dual the gap says nothing, so any gain counts, and the last ones come seldom.
  Budget patience_without_dual{4e9, 1000};
  /// What counts as progress, as a share of the gap. On a dense graph the bound creeps for hours.
  double least_objective_progress = 1e-4;
  double least_gap_progress = 3e-3;
  double stall = 0.002;
  /// A turn that closes this share of the gap is followed by another of its kind.
  double share_for_free_turn = 0.05;
  /// A turn of the bound gets the budget of `balanced` divided by this, or multiplied by it while
  /// long cycles wait. A round starts with passes over the whole graph, which only a long one
  /// repays.
  int turn_factor = 3;
};

}  // namespace lacut::solver
