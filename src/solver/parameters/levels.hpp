// The parameters of the way down through the levels, for any problem.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

struct JoinRule {
  double floor;  ///< see MatchRule
  int handshake_rounds;
  double least_pairs_per_node;
  /// If the first level has more entries, it goes to the forest at once.
  Index most_entries_for_matching = la::kMaxIndex;
};

struct Joining {
  /// A level with less than one join in so many nodes has joined few.
  Index nodes_per_join = 200;
  /// Such levels may cost so many times the first, and a constant of some tens of milliseconds.
  std::int64_t slow_work_per_entry = 50;
  std::int64_t slow_work_always_allowed = 1 << 22;
  /// Joining inside the clusters ends when it leaves more than this share: they are then mostly
  /// single nodes.
  double slow_joining_inside = 0.9;
};

struct Coarsening {
  /// A level with more than this share of the nodes of the one below is not worth refining. It
  /// gives way to the next, which also saves its memory. Pixel graphs have many such levels.
  double share_worth_refining = 0.72;
  /// Finished nodes are dropped below this share of open ones. Until then they make a forest look
  /// slow, so that node moves take over early, which social graphs repay.
  double open_share_worth_copying = 0.7;
};

/// What a V-cycle does with its levels on the way up, by their entries.
struct Revisits {
  /// A level with a larger share of the last that was kept is formed again, and not kept. That
  /// needs a coarsener which finishes no nodes.
  double kept_share = 1;
  Index entries_always_kept = 1 << 21;  ///< 25 MB
  /// The first level with a smaller share of the base gets a V-cycle of its own.
  double second_cycle_share = 0;
  Index entries_without_second_cycle = 100'000;  ///< such a base gets whole ones, even in `fast`
};

}  // namespace lacut::solver
