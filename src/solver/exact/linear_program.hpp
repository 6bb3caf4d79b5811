// The LP library: maximise gains · y under inequalities, by the dual simplex method. Nothing that
// it returns is trusted for a bound.
#pragma once

#include <memory>

#include "solver/exact/inequality.hpp"

namespace lacut::solver::exact {

class LinearProgram {
 public:
  using Basis = std::vector<unsigned char>;

  virtual ~LinearProgram() = default;

  /// Each lies between 0 and 1.
  virtual void add_columns(std::span<const double> gains) = 0;
  virtual void set_range(Index column, double least, double most) = 0;
  /// Their terms name columns.
  virtual void add_rows(std::span<const Inequality> rows) = 0;
  virtual void remove_rows(std::span<const Index> rows) = 0;

  /// Goes on from the last basis. It may end early once the maximum is known to be below `cutoff`.
  /// Returns the iterations that it took.
  virtual int solve(double cutoff, int most_iterations) = 0;
  virtual double objective() const = 0;
  virtual double value(Index column) const = 0;
  virtual double multiplier(Index row) const = 0;
  /// Whether the row can go without changing the solution.
  virtual bool is_basic(Index row) const = 0;

  virtual Basis basis() const = 0;
  virtual void restore(const Basis& basis) = 0;
};

/// Throws BackendUnavailable, saying what to install, in a build without the library.
void require_linear_programs();

/// Its solves end soon after `should_stop` holds.
std::unique_ptr<LinearProgram> make_linear_program(const std::function<bool()>& should_stop);

}  // namespace lacut::solver::exact
