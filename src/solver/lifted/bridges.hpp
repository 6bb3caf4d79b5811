// Two nodes that only a lifted edge attracts can join through a path of base edges, even if every
// edge of that path repels. No contraction of single edges finds that.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver::lifted {

/// K that joins the cheapest such paths, where that lowers the objective.
Partition find_bridges(Run& run, const Matrix& a, const Matrix& base_pattern);

}  // namespace lacut::solver::lifted
