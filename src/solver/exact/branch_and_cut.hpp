// Branch and cut on one connected instance. It returns the optimum, or when it is stopped the best
// clustering and a bound.
#pragma once

#include "solver/exact/polytope.hpp"
#include "solver/exact/prove.hpp"

namespace lacut::solver::exact {

struct Outcome {
  Labels labels;
  Cost objective;
  Cost bound;
};

class BranchAndCut {
 public:
  /// `labels` keep the cannot-link edges.
  BranchAndCut(Run& run, const Instance& instance, Labels labels, const ProofSettings& settings);

  /// Adds inequalities until the bound stalls.
  void solve_root(std::vector<Inequality> first_rows);
  /// After the root: what every clustering at least as good as the best one does with each edge.
  std::vector<Fixing> decided_edges() const;
  /// After the root: depth first, so that memory stays bounded.
  void branch();

  bool is_closed() const { return closes(best_.bound); }
  const Outcome& outcome() const { return best_; }
  /// Valid at any poll, also in the middle of the search.
  Cost bound_so_far() const;

 private:
  /// A subtree that waits. It starts from the first `fixings` of the trail, and one more.
  struct Node {
    std::size_t fixings;
    Index edge;
    Fixing fixing;
    Cost bound;
  };

  Cost rounded_up(Cost bound) const;
  bool closes(Cost bound) const { return rounded_up(bound) >= best_.objective - slack_; }
  /// The least bound that closes, with a margin for the LP solver's own arithmetic.
  Cost enough() const;

  /// Solves and separates until the gap closes or a round gains less than `stall` of it.
  Cost tighten(Cost bound, double stall);
  void explore(const Node& node);
  void fix(Index edge, Fixing fixing);
  bool fixings_contradict() const;
  void fix_by_reduced_gains();
  Index branching_edge();
  void search_near_solution();
  void offer(const Labels& labels);

  Run& run_;
  const Branching& branching_ = run_.parameters().proof.branching;
  const Instance& instance_;
  Cost unit_;
  Cost slack_;
  bool uses_heuristics_;
  Polytope polytope_;
  Outcome best_;
  std::vector<Index> trail_;  ///< the edges that the current subtree fixes
  std::vector<Node> open_;
  Cost bound_of_subtree_ = best_.bound;  ///< of the one at hand
  Cost least_closed_bound_ = la::kInfinity;
  std::int64_t work_at_last_search_ = 0;
};

}  // namespace lacut::solver::exact
