#include "solver/levels/joins.hpp"

#include "solver/interfaces/ranking.hpp"

namespace lacut::solver {

Partition matching_or_forest(Run& run, const Matrix& a, const JoinRule& rule,
                             JoinHistory& history) {
  // Along a chain of conflicts with rising costs only the last edge survives, and the levels would
  // be as many as the nodes. Below one join in so many nodes, noise in the costs breaks such
  // chains.
  constexpr Index kNodesPerJoin = 200;
  const Seed seed = run.next_seed();
  run.add_work(a.row_range().work);
  return run.timed(Phase::Select, [&] {
    if (!history.uses_forest && a.entries() <= rule.most_entries_for_matching) {
      Partition k =
          run.selection().match(a, {{seed, history.noise}, rule.floor, rule.handshake_rounds});
      const Index pairs = a.rows() - k.clusters;
      if (pairs > 0 && pairs >= rule.least_pairs_per_node * a.rows()) return k;
    }
    history.uses_forest = true;
    Partition k =
        run.selection().forest(a, {seed, history.has_joined_few ? kFactorTwoNoise : history.noise});
    history.has_joined_few = k.nodes() - k.clusters < k.nodes() / kNodesPerJoin;
    return k;
  });
}

}  // namespace lacut::solver
