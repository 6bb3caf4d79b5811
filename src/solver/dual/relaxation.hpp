// The cycle relaxation, tightened round by round. Triangles and multipliers are kept throughout, so
// each round starts where the last one ended.
#pragma once

#include "solver/dual/packing.hpp"

namespace lacut::solver {

class Relaxation {
 public:
  /// Every objective of `a`, and of each part of it, is a multiple of `unit`.
  Relaxation(Run& run, const Matrix& a, Cost unit);

  /// Packs new cycles and passes messages, within about so much work, and raises the run's
  /// bound. The best clustering so far narrows the search (see la::Regions).
  void tighten(std::int64_t work, const Partition& clustering, Cost objective);

  /// Whether the last round ran out of work while long cycles were left.
  bool is_unfinished() const { return unfinished_hops_.has_value(); }

  /// Whether the last rounds together gained no more than `gain`.
  bool has_stalled(Cost gain) const;

  /// Message passing can stall short of the optimum. This hands a share of every multiplier back to
  /// its edge, which lowers LB(λ) for now and lets the next rounds find another way up.
  void loosen();

  /// LB(λ).
  Cost bound() const { return bounds_.back(); }
  /// c^λ.
  const Matrix& reparametrised() const {
    return reparametrised_.offsets.empty() ? a_ : reparametrised_;
  }
  const Triangles& triangles() const { return triangles_; }
  Triangles take_triangles() && { return std::move(triangles_); }

 private:
  void surviving_shortage(const std::function<void()>& round);
  void pass_messages(int iterations);
  /// Rounded up to what an objective can be.
  void claim_bound();

  Run& run_;
  const Tightening& tightening_ = run_.parameters().dual.tightening;
  const Matrix& a_;
  Cost unit_;
  Matrix reparametrised_;
  Triangles triangles_;
  std::vector<Cost> bounds_;  ///< after each round
  Cost least_;                ///< smaller costs are not worth a search yet
  std::optional<Index> unfinished_hops_;
  int rounds_ = 0;
  bool is_out_of_memory_ = false;
};

}  // namespace lacut::solver
