// Maximising gains · y under inequalities. Nothing that a solver returns is trusted for a bound.
#pragma once

#include <memory>

#include "solver/exact/inequality.hpp"
#include "solver/parameters/proof.hpp"

namespace lacut::solver::exact {

/// Gains are scaled to this mean size. Clp's tolerances are absolute, and count for less that way.
inline constexpr double kMeanGain = 1000;

struct Solved {
  bool is_optimal = false;  ///< whether solving again would change nothing
  std::int64_t work = 0;
};

class LinearProgram {
 public:
  virtual ~LinearProgram() = default;

  /// Each lies between 0 and 1.
  virtual void add_columns(std::span<const double> gains) = 0;
  virtual void set_range(Index column, double least, double most) = 0;
  /// Their terms name columns.
  virtual void add_rows(std::span<const Inequality> rows) = 0;
  /// In ascending order. They must be basic.
  virtual void remove_rows(std::span<const Index> rows) = 0;

  /// Goes on from the last solution. It may end early once the maximum is known to be below
  /// `cutoff`.
  virtual Solved solve(double cutoff, int most_iterations) = 0;
  virtual double objective() const = 0;
  virtual double value(Index column) const = 0;
  virtual double multiplier(Index row) const = 0;
  /// Whether the row can go without changing the solution.
  virtual bool is_basic(Index row) const = 0;

  /// A guess at the objective with one more column fixed, from a few iterations.
  virtual double probe(Index column, double value, double cutoff) = 0;
};

/// Returns the library's name. In a build without it, throws BackendUnavailable with what to
/// install.
const char* require_simplex();

/// Their solves end soon after `should_stop` holds.
std::unique_ptr<LinearProgram> make_simplex(const std::function<bool()>& should_stop);
std::unique_ptr<LinearProgram> make_proximal(const Ascent& ascent,
                                             const std::function<bool()>& should_stop);

}  // namespace lacut::solver::exact
