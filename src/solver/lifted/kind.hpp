// The kind of a lifted multicut problem: every edge pays, but only base edges connect a cluster.
// Their pattern G is contracted by the same K as the costs, and masks the choice of edges.
#pragma once

#include "solver/levels/level.hpp"

namespace lacut::solver {

/// G has a positive entry for each base edge. Every clustering that its loops start from must be
/// connected by those.
std::unique_ptr<Kind> lifted_kind(Matrix base);

}  // namespace lacut::solver
