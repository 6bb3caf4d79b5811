// The contraction set of RAMA's Algorithm 1: a matching until too few edges match, and from then on
// the forest.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

struct JoinRule {
  double floor;  ///< see MatchRule
  int handshake_rounds;
  double least_pairs_per_node;
  /// If the first level has more entries, it goes to the forest at once.
  Index most_entries_for_matching = la::kMaxIndex;
};

/// What the levels so far tell the next choice.
struct JoinHistory {
  /// For a kind that carries a clustering from level to level: the one of the next.
  std::vector<Index> carried{};
  std::uint32_t noise = 0;  ///< see edge_rank
  bool uses_forest = false;
  bool has_joined_few = false;
  /// For a kind of level that goes beyond single edges when those stall: whether they just did, and
  /// how often before.
  bool has_stalled = false;
  int stalls = 0;
};

Partition matching_or_forest(Run& run, const Matrix& a, const JoinRule& rule, JoinHistory& history);

}  // namespace lacut::solver
