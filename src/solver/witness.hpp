// Keeps what a certificate needs to prove the best bound of a stage. Unless the user has asked for
// one, it does nothing.
#pragma once

#include "solver/interfaces/dual.hpp"
#include "solver/problem.hpp"

namespace lacut::solver {

class Witness {
 public:
  using Rounding = detail::Evidence::Rounding;

  Witness() = default;
  Witness(const Problem& problem, const la::Grid& grid);

  bool is_wanted() const { return evidence_.has_value(); }

  // The reductions, in their order, each with the K that it leads to.

  void join_must_links(const Partition& k);
  void join_dominant_edges(const Matrix& a, const Partition& k);

  /// The best bound counts, and of equal ones the last.
  void offer(Cost bound, const Triangles& triangles, Rounding rounding = Rounding::None);
  /// Later triangles come on top of the last that were offered, since they start from their c^λ.
  void settle();

  std::optional<detail::Evidence> take() &&;

 private:
  Node on_input(Index node) const { return members_.empty() ? node : members_[node]; }
  void contract(const Partition& k);

  std::optional<detail::Evidence> evidence_;
  std::vector<Node> members_;  ///< an input node in each node of the level, after any reduction
  using Listed = std::vector<detail::Evidence::Triangle>;
  Listed settled_;
  Listed last_;  ///< that were offered, unless those are the best
  // The best are those in the evidence, on top of so many of the settled ones.
  std::size_t settled_in_best_ = 0;
  bool is_last_best_ = false;
  Cost bound_ = -la::kInfinity;
};

}  // namespace lacut::solver
