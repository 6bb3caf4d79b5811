// How much work the modes fast, balanced and best give to what.
#pragma once

#include <cmath>

#include "solver/refine/v_cycle.hpp"

namespace lacut::solver {

/// Work: a constant, plus a multiple of the graph's size. 10⁸ take about a third of a second.
struct Budget {
  double constant;
  double per_entry;
  /// A smaller graph has few clusterings worth trying, and gets only a part of the constant.
  double entries_for_all = 4500;

  std::int64_t on(const Matrix& a) const {
    const auto entries = static_cast<double>(a.row_range().work);
    const double share = std::min(entries / entries_for_all, 1.0);
    return static_cast<std::int64_t>(share * share * constant + per_entry * entries);
  }
};

struct Attempts {
  /// The first V-cycle is all that a large graph gets in `fast`. Later rounds move few nodes.
  VCycleSettings first_v_cycle{.effort = {.rounds = 6}};
  /// Later V-cycles descend until next to nothing moves.
  int rounds = 20;
  /// They perturb more as the easy gains run out, which is what small graphs need.
  int attempts_per_perturbation = 4;
  int most_perturbations = 8;
  /// Each run of annealing is twice as long as the last, so short runs waste at most half.
  int first_sweeps = 32;
  int most_sweeps = 1 << 20;
};
inline constexpr Attempts kAttempts;

struct FastMode {
  /// A few milliseconds, in which a small graph gets from one V-cycle to below greedy joining.
  Budget attempts{1e6, 0, 2000};
};
inline constexpr FastMode kFastMode;

struct BalancedMode {
  /// Dense graphs gain more from this than from anything else.
  Budget annealing{7e7, 50};
  /// Superpixel graphs converge within the constant. On pixel graphs this is half of the time.
  Budget bound{1.3e8, 16};
  /// One recombination on a large graph, and dozens on a small one.
  Budget attempts{2e7, 5};
  /// Where absent pairs have a cost: about a dozen V-cycles, by which large networks have settled.
  Budget attempts_without_dual{4e7, 150};
  /// The bound has stalled when a few rounds close no more than this share of the gap.
  double stall = 0.05;
  /// A climb that took less than this share of the budget is loosened and repeated.
  double share_for_second_climb = 1.0 / 3;
};
inline constexpr BalancedMode kBalancedMode;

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
inline constexpr BestMode kBestMode;

}  // namespace lacut::solver
