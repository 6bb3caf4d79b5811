// Inequalities that every clustering satisfies. y_e is 1 if the edge lies inside a cluster, and 0
// if it is cut.
#pragma once

#include <vector>

#include "solver/interfaces/types.hpp"

namespace lacut::solver::exact {

/// A value of y this close to 0 or 1 counts as whole.
inline constexpr double kWholeTolerance = 1e-6;

inline bool is_fractional(double y) {
  return y > kWholeTolerance && y < 1 - kWholeTolerance;
}

struct Term {
  Index edge;
  int coefficient;

  auto operator<=>(const Term&) const = default;
};

/// Σ coefficient · y_edge ≤ limit.
struct Inequality {
  std::vector<Term> terms;
  int limit = 0;

  double violation(std::span<const double> y) const {
    double total = -limit;
    for (const auto [edge, coefficient] : terms) total += coefficient * y[edge];
    return total;
  }

  auto operator<=>(const Inequality&) const = default;
};

}  // namespace lacut::solver::exact
