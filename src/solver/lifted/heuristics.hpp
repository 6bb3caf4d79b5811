// Multilevel search on a lifted problem. Every clustering along the way is connected by base edges.
#pragma once

#include "solver/lifted/graph.hpp"
#include "solver/refine/heuristics.hpp"

namespace lacut::solver::lifted {

/// The clusterings that they start from must be connected too.
std::unique_ptr<Heuristics> heuristics(Run& run, const Graph& graph);

}  // namespace lacut::solver::lifted
