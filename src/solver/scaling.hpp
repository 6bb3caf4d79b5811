// The passage between the user's costs and the whole numbers that the solver works on.
//
// All costs share one scale, so rounding moves no objective by more than a step for each edge.
// Costs that each outweigh all smaller ones together, and that one clustering can all satisfy, are
// satisfied by every optimum. They become constraints, and so do not drown the rest.
#pragma once

#include "solver/interfaces/input.hpp"
#include "solver/interfaces/sized.hpp"
#include "solver/problem.hpp"

namespace lacut::solver {

/// When the gap of the rounded problem counts as closed.
struct Precision {
  Cost unit = 1;         ///< every objective is a multiple of this
  double tolerance = 0;  ///< the gap that a proof may leave, as a share of Σ |c|
};

class Scaling {
 public:
  Scaling(InputSteps& input, const Problem& problem, const Survey& survey);
  /// Without further constraints, so that every cost can be scaled back.
  static Scaling of_all_costs(InputSteps& input, const Edges& edges, const Survey& survey);
  /// So that each cost fits 32 bits.
  static Scaling of_pixels(const ImageSurvey& survey);

  const la::Grid& grid() const { return grid_; }
  const Precision& precision() const { return precision_; }
  bool has_made_constraints() const { return grid_.constraints_from < la::kInfinity; }
  /// Whether the costs are whole and had to be rounded, although a double holds all their sums.
  /// Messages need more room than that, but a proof does not.
  bool suits_unrounded_proof() const { return suits_unrounded_proof_; }
  /// The most by which rounding can change the difference between two objectives.
  double rounding_error() const { return rounding_error_; }

  NullModel rounded(la::Memory& memory, std::span<const detail::NullTerm> terms) const;

  /// A bound on the user's problem from one on the rounded problem:
  /// bound(c) ≥ bound(c′) + Σ min(0, c − c′).
  double user_bound(Cost bound) const { return bound / grid_.scale + rounding_loss_; }
  /// The other way round, for a bound whose last bits are in doubt.
  Cost rounded_bound(double bound) const;

  /// The largest gap of the rounded problem that proves a clustering optimal, with the tolerance of
  /// a proof or without. It is negative if rounding has lost too much for any to do so.
  Cost largest_closed_gap(bool has_tolerance) const;

 private:
  Scaling() = default;
  void set_scale(InputSteps& input, const Edges& edges, bool are_whole, double total);

  la::Grid grid_;
  Precision precision_;
  double rounding_loss_ = 0;  ///< Σ min(0, c − c′)
  double rounding_error_ = 0;
  bool can_decide_ = true;
  bool suits_unrounded_proof_ = false;
};

}  // namespace lacut::solver
