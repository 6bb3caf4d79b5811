// The parameters of branch and cut.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

struct Branching {
  /// Separation ends when so many rounds close less than this share of the gap. The root is worth
  /// far more than a node, since its bound fixes most edges of a superpixel graph.
  double root_stall = 0.01;
  double node_stall = 0.2;
  std::size_t rounds_to_tell = 3;
  /// A whole solution is no good to branch on, so separation goes on for so many stalled rounds.
  int most_stalled_rounds = 100;
  /// Of a unit, by which an LP solver must pass a bound for the exact one to do so too.
  double margin = 0.02;
  /// The first-order method resolves costs up to about so many units.
  double most_units_per_edge = 1e5;
  /// The simplex method resolves about so many. Beyond, it cannot tell near ties apart, and a part
  /// of up to so many nodes is quicker solved by its subsets: 16 take a tenth of a second.
  double most_units_for_simplex = 1e9;
  Index most_nodes_for_subsets = 16;
  /// Of strong branching. Each costs two short solves, and dense graphs repay them in nodes.
  std::size_t candidates = 8;
  /// As a share of the gap, so that one idle side does not hide the other's rise.
  double least_rise = 1e-3;
  /// Annealing starts from the edges with a larger y. At 0.5, stars would merge whole parts.
  double nearly_joined = 0.7;
  /// It gets about half the work of the LP so far, within these limits.
  std::int64_t fewest_sweeps = 20;
  std::int64_t most_sweeps = 100'000;
  /// Half of the second that the manual promises, since a poll may come late.
  double seconds_between_reports = 0.5;
};

struct Separating {
  /// An inequality whose edges lie in so many deeper ones adds little but rows, on dense graphs.
  double most_mean_uses = 10;
  /// Around one centre. The search for wheels takes their square, which hubs could not afford.
  std::size_t most_spokes = 200;
  /// Cycles are cheap, so wheels and 2-partitions wait until fewer than this, plus one for so many
  /// nodes, are violated.
  Index few_cycles = 10;
  Index nodes_per_few_cycle = 20;
  /// Enough for a chunk to repay a thread, and for a poll every few milliseconds.
  Index centres_per_chunk = 4;
  Index chunks_between_polls = 32;
};

struct CliqueSearch {
  /// Greedy searches around each centre, and how many of their inequalities are kept.
  Index starts = 8;
  std::size_t kept = 3;
  /// An inequality has the square of its members in terms, and long rows slow the LP. So each
  /// member, and the whole, must add this much violation.
  std::size_t most_members = 12;
  double least_rise = 0.02;
};

struct Ascent {
  /// In one solve. New inequalities gain more than further digits on the old ones would.
  int centres = 20;
  /// Enough to rank the candidates for branching.
  int centres_in_probe = 6;
  /// With fewer, the centre runs ahead of the multipliers.
  int sweeps_per_centre = 5;
};

}  // namespace lacut::solver
