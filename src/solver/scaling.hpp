// The passage between the user's costs and the whole numbers that the solver works on.
#pragma once

#include <vector>

#include "solver/steps/input.hpp"

namespace lacut::solver {

class Scaling {
 public:
  Scaling(InputSteps& input, const Edges& edges, const Survey& survey);

  const la::Grid& grid() const { return grid_; }

  /// A bound on the user's problem from one on the rounded problem:
  /// bound(c) ≥ bound(c′) + Σ min(0, c − c′).
  double user_bound(Cost bound) const;

  /// Every objective of the rounded problem is a multiple of this.
  Cost unit() const { return unit_; }

  /// Whether no clustering can be better, to within the rounding of the costs and `slack` more,
  /// which is in rounded costs.
  bool proves_optimal(double objective, double bound, Cost slack = 0) const;

 private:
  la::Grid grid_;
  std::vector<double> losses_;  ///< Σ min(0, c − c′), with c′ in the scale of each tier
  bool whole_costs_;
  double resolution_ = 0;
  Cost unit_ = 1;
};

}  // namespace lacut::solver
