// Solving a graph whose absent pairs have a cost.
#pragma once

#include "api/session.hpp"
#include "graph/all_pairs.hpp"

namespace lacut::api {

Result solve_all_pairs(const Graph& graph, const Options& options);

/// Its part that never forms the pairs, in a mode up to `best`. It gives no objective.
Result search_unformed(Session& session, const Graph& graph, const detail::AllPairs& pairs);

}  // namespace lacut::api
