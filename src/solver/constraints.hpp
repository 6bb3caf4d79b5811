// Must-link and cannot-link edges. A contradiction is an InvalidInput that names two nodes.
#pragma once

#include "solver/problem.hpp"
#include "solver/run.hpp"

namespace lacut::solver {

/// Such as "oak and fir".
std::string ends_of(Run& run, const Problem& problem, Index edge);

/// Costs of the size `constraints_from` or more count as constraints.
Partition must_link_groups(Run& run, const Problem& problem, double constraints_from);

/// The initial labels of the options.
Partition initial_clustering(Run& run, const Problem& problem);

}  // namespace lacut::solver
