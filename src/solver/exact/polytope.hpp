// The linear relaxation of an instance under the inequalities found so far, and its bound.
#pragma once

#include <unordered_set>

#include "solver/exact/instance.hpp"
#include "solver/exact/linear_program.hpp"

namespace lacut::solver::exact {

enum class Fixing : std::uint8_t { Free, Cut, Joined };

class Polytope {
 public:
  Polytope(const Instance& instance, std::unique_ptr<LinearProgram> program);

  Fixing fixing(Index edge) const { return fixings_[edge]; }
  void fix(Index edge, Fixing fixing);

  /// Returns whether any of them was new.
  bool add(std::vector<Inequality> inequalities);
  /// Goes on with another solver, and the inequalities that bind.
  void hand_over(std::unique_ptr<LinearProgram> program);
  Index rows() const { return static_cast<Index>(rows_.size()); }
  /// Drops the inequalities that the last few solves did not need, which keeps memory bounded.
  void drop_idle_rows();

  /// It may end early once the bound reaches `enough`. Returns whether y is optimal.
  bool solve(Cost enough);
  std::span<const double> y() const { return y_; }

  /// Valid for every clustering that keeps the fixings, whatever the LP solver did: it is computed
  /// again from the multipliers, in whole numbers.
  Cost bound() const;
  /// The same for those that also set this free edge against its reduced gain.
  Cost bound_against(Index edge) const;
  /// The side that the edge's reduced gain favours.
  Fixing favoured(Index edge) const { return reduced_[edge] > 0 ? Fixing::Joined : Fixing::Cut; }

  /// A guess at the bound with one more fixing, from a few iterations. The solution stays as it is.
  double estimate(Index edge, Fixing fixing, Cost enough);

  /// Grows with the time spent in the LP solver.
  std::int64_t work() const { return work_; }

 private:
  /// In units of 2⁻¹⁶ of a cost.
  using Fine = __int128_t;

  struct Row {
    Inequality inequality;
    int idle_solves = 0;
  };

  Cost gain_of(Index edge) const;
  void set_range(Index edge, Fixing fixing);
  double cutoff_for(Cost bound) const { return scale_ * (outside_ - bound); }
  void recompute_bound();

  const Instance& instance_;
  std::unique_ptr<LinearProgram> program_;
  double scale_;  ///< from costs to the program's gains
  std::vector<Fixing> fixings_;
  std::vector<Index> column_of_;  ///< kNone while no inequality has named the edge
  Index columns_ = 0;
  std::vector<Row> rows_;
  std::unordered_set<std::uint64_t> known_;  ///< their fingerprints
  std::vector<double> y_;
  Cost outside_ = 0;           ///< the objective is this, less the program's
  std::vector<Fine> reduced_;  ///< c − Mᵀμ, for the inequalities M y ≤ b with multipliers μ
  Fine bound_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace lacut::solver::exact
