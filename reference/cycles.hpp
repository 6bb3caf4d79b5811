// Conflicted cycles, by trying every walk from both ends of each repulsive edge.
#pragma once

#include "reference/eigen.hpp"
#include "solver/steps/dual.hpp"

namespace lacut::reference {

/// The repulsive edges that walks of `rule.longest` − 1 hops close, each with their number.
std::vector<Edge> walk_counts(const Matrix& a, const solver::CycleRule& rule);

/// Of the cycles that the budget keeps. They may repeat.
std::vector<solver::Triangle> triangles_of_cycles(const Matrix& a, const solver::CycleRule& rule);

}  // namespace lacut::reference
