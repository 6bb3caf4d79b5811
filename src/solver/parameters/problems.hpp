// The parameters that depend on the kind of problem.
#pragma once

#include "solver/parameters/budgets.hpp"
#include "solver/parameters/levels.hpp"
#include "solver/parameters/refinement.hpp"

namespace lacut::solver {

struct PlainSearch {
  JoinRule joins{
      .floor = 1.25,  // weak edges wait, as in greedy joining, which superpixel graphs repay
      .handshake_rounds = 2,
      .least_pairs_per_node = 0.04,
      // Matchings cluster slightly better, but hardly reduce the edges of a pixel graph.
      .most_entries_for_matching = 1 << 19};
  /// A forest that leaves more than this share of the nodes is held up by conflicts, as on social
  /// graphs. A few rounds of node moves then gather more.
  double slow_forest = 0.95;
  Effort gathering{.rounds = 3};
  /// The rest of a smaller graph is not annealed: the same work gains more in further attempts.
  Index fewest_entries_to_anneal = 1 << 19;
  Budgets budgets{};
};

struct LiftedSearch {
  /// Each level costs two products and a mask, so a matching must join many to be worth one.
  JoinRule joins{.floor = 0, .handshake_rounds = 3, .least_pairs_per_node = 0.28};
  /// A large level that keeps this share of its nodes has stalled. On images its last few joins are
  /// left to node moves, which need no contraction.
  double stalled_share = 0.97;
  Index fewest_nodes_to_stall = 10'000;
  /// A third round of bridges finds next to none.
  int most_rounds_of_bridges = 2;
  /// A node waits for the neighbours that go first, so a descent needs more rounds than usual. With
  /// 1, lifted-photo-1m ends 15 higher.
  int round_factor = 3;
  Budgets budgets{};
};

struct Descent {
  int rounds;
  /// In so many of the first, moves that gain nothing are made too.
  int rounds_on_plateaus = 0;
};

struct AbsentMoving {
  /// On the way down. With 3, `fast` ends 1 % lower on a random graph of a million edges.
  Descent first{.rounds = 4};
  /// On the way up. Cluster editing is mostly plateaus: without these, `fast` ends 0.9 % short on
  /// heur185, and not 0.3 %.
  int rounds_on_plateaus = 2;
  /// A round has about as many turns as a node has neighbours, so that few of those propose
  /// together. With 4 on all levels, that random graph ends 4 % lower.
  std::uint32_t fewest_turns = 4;
  std::uint32_t most_turns = 32;
  /// A descent ends with a round in which no more than this share of the nodes move.
  double few_moves = 0.0005;
  int gathering_rounds = 4;
  /// Clusters that leave more than this share of the nodes are contracted whole, and with more than
  /// the second the level is the last. Otherwise heur185 has twice the levels, all nearly alike.
  double share_to_contract_whole = 0.9;
  double share_of_last_level = 0.999;
  /// Clusters are many and small, so a few nodes hold each and it melts late.
  Temperatures temperatures{0.3, 0.03};
  /// The table of dense annealing and the dual only see A. The attempts are about a dozen V-cycles,
  /// by which large networks have settled.
  Budgets budgets{.fast = {9e5, 0, 1500}, .annealing = {}, .bound = {}, .attempts = {3.5e7, 130}};
  /// Communities hardly shrink A at first: all levels of a planted partition would take twice its
  /// memory. The second V-cycle takes web-NotreDame from 0.59 to 0.44 % short.
  Revisits revisits{.kept_share = 0.5, .second_cycle_share = 0.4};
};

struct Forming {
  /// Up to here `balanced` and `best` go on with the complete graph, for its dual and its
  /// annealing. Its 180,000 edges take them about a second.
  Index most_nodes_worth_forming = 600;
  /// Near pairs, unless one for each end of an edge is more.
  std::size_t near_pairs = 500'000;
  /// So many for each end leave a fifth of PACE's heur167 unproven.
  std::size_t most_near_pairs_per_end = 4;
  /// Nothing can stop the passes that make a level of the edges. On PGPgiantcompo they take so many
  /// times as long as forming the edges did.
  double time_for_level = 8;
};

struct Cells {
  /// A smaller image is solved whole within milliseconds.
  std::int64_t fewest_edges = 1 << 16;
  /// Of the mean of each pixel's strongest short edge. With 0.17 an EM volume is a quarter quicker,
  /// but its variation of information rises by 0.04.
  double share = 0.3;
  /// Without it, noisy affinities whose long edges have strides end 1.5 to 4 % higher.
  double share_in_conflict = 0.6;
  /// Noisy affinities gain 0.01 % from twice as many.
  int rounds_of_moves = 8;
};

}  // namespace lacut::solver
