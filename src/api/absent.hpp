// Solving a graph whose absent pairs have a cost.
#pragma once

#include "lacut/solve.hpp"

namespace lacut::api {

Result solve_all_pairs(const Graph& graph, const Options& options);

}  // namespace lacut::api
