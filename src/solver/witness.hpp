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

  /// These triangles take the place of the last, if their bound is no lower.
  void offer(Cost bound, const Triangles& triangles, Rounding rounding = Rounding::None);
  /// Later triangles come on top of those so far, since they start from their c^λ.
  void settle();

  std::optional<detail::Evidence> take() && { return std::move(evidence_); }

 private:
  Node on_input(Index node) const { return members_.empty() ? node : members_[node]; }
  void contract(const Partition& k);

  std::optional<detail::Evidence> evidence_;
  std::vector<Node> members_;  ///< an input node in each node of the level, after any reduction
  std::size_t settled_ = 0;
  Cost bound_ = -la::kInfinity;
};

}  // namespace lacut::solver
