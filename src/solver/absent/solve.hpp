// The modes fast, balanced and best on costs that are never formed.
#pragma once

#include "graph/all_pairs.hpp"
#include "solver/problem.hpp"
#include "solver/run.hpp"

namespace lacut::solver {

/// `problem` holds `pairs.listed()`. Returns the labels, numbered by first node.
std::vector<Index> search_all_pairs(Run& run, const Problem& problem,
                                    const detail::AllPairs& pairs);

}  // namespace lacut::solver
