// The parameters of the bound.
#pragma once

#include <array>

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

struct Schedule {
  int sweeps;
  int longest;
  int iterations;
};

struct Sweeping {
  /// The defaults that lacut::Tuning names.
  int sweeps_of_d = 5;
  Schedule contraction_in_pd{.sweeps = 1, .longest = 3, .iterations = 5};
  Schedule contraction_in_pd_plus{.sweeps = 1, .longest = 5, .iterations = 10};

  /// Messages drive the edges of every conflict to 0. That hides how much a group of them weighs
  /// together, by which later levels decide, so contraction goes by costs between c and c^λ.
  double damping_on_input = 0.35;
  double damping_on_contraction = 0.5;

  /// A search follows at least so many edges from each node, which is all that a pixel graph gets.
  double fewest_neighbours = 6;
  /// Smaller graphs get as many more as this work pays for, in the search for cycles of 3, 4 and 5
  /// edges. Dense and social graphs need them for their bound.
  std::array<double, 3> allowances{2e8, 6e6, 2e7};
  /// For each edge in the search for cycles of 4, whose work on hubs is counted and not guessed.
  double least_work_for_four = 3;
  double most_work_for_four = 64;

  /// A contraction needs no tight bound, so it gets fewer cycles and these shares of the work.
  Index cycles_per_edge_of_contraction = 2;
  std::array<double, 3> shares_of_contraction{0.02, 0.3, 0.3};

  /// Short of device memory, the triangles' budget is divided by this, down to the least.
  double budget_divisor = 4;
  double least_budget = 0.01;
};

struct Tightening {
  /// Of messages in each round. Superpixel graphs gain more from these than from further searches.
  int iterations = 30;
  /// Wide cycles come first: costs below this share of the mean attraction are left out of the
  /// search. It decays whenever a round adds few triangles beside those that there are.
  double first_least_cost = 0.004;
  double least_cost_decay = 0.7;
  double few_new_triangles = 0.2;
  /// A packing that closes no more than this share of the gap may have missed the weak cycles. The
  /// next then takes all costs down to so many times the gap for each entry.
  double idle_packing = 0.001;
  double least_cost_in_gaps = 1;
  /// Of each multiplier, when the bound is loosened. Less would take long to regain.
  double share_kept = 0.8;
  /// The gain of one round is too uneven to tell a stall by.
  std::size_t rounds_to_tell_a_stall = 3;

  /// What a round costs beside its search and its iterations, as timed on the CPU.
  int passes_over_entries = 4;
  int passes_over_sides = 20;
  int work_per_new_triangle = 200;
};

struct Batching {
  /// The width falls no lower, unless the paths are too long. On a dense graph most paths collide
  /// at any width.
  double narrowest = 256;
  /// A batch is halved if more than this share of its searches must be repeated, and doubled below
  /// half of that. Wide batches keep all cores busy, but around hubs their paths collide.
  double most_collided = 0.25;
  /// The work of a batch, as a share of the residual's entries or at least a constant. It bounds
  /// how late a time limit is noticed. The nodes of a batch's paths are held to it too.
  double most_work_per_entry = 1;
  double work_always_allowed = 1 << 20;
  /// When no more than this share of a length's demands still wait, they join the next length,
  /// where they need no batches of their own.
  double stragglers = 0.02;
  /// What a search costs beside its products, and a batch for each demand that it passes over.
  double work_per_search = 6;
  double work_per_demand = 0.1;
  /// Messages serve cycles of up to so many hops about as well as packing does.
  Index most_short_hops = 4;
  /// Longer searches are dearer by a factor that only their first batch tells, so it is so many
  /// times narrower than the last.
  double caution = 8;
};

}  // namespace lacut::solver
