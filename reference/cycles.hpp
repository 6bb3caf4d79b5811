// Conflicted cycles, counted by W⟨A⁻⟩ = (A⁺)ʰ as a product of Eigen, and listed term by term.
#pragma once

#include "reference/eigen.hpp"
#include "solver/interfaces/dual.hpp"

namespace lacut::reference {

/// The repulsive edges that walks of `rule.longest` − 1 hops close, each with their number.
std::vector<Edge> walk_counts(const Matrix& a, const solver::CycleRule& rule);

/// Of the cycles that the budget keeps. They may repeat.
std::vector<solver::Triangle> triangles_of_cycles(const Matrix& a, const solver::CycleRule& rule);

}  // namespace lacut::reference
