// lacut: minimum-cost multicut by sparse linear algebra.
//
//   auto graph = lacut::Graph::from_edges(u, v, costs);
//   auto result = lacut::solve(graph, {.mode = lacut::Mode::PD});
#pragma once

#include "lacut/io.hpp"
#include "lacut/segment.hpp"
#include "lacut/solve.hpp"
