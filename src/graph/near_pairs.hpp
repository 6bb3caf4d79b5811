// The absent pairs that close conflicted triangles: the pattern of (A⁺)² outside that of A.
#pragma once

#include "graph/all_pairs.hpp"

namespace lacut::detail {

/// The listed pairs and a sample of those absent ones, with their whole costs. Each attractive edge
/// leads to at most `per_edge` of them from either end.
GraphData listed_and_near_pairs(const AllPairs& pairs, int per_edge);

}  // namespace lacut::detail
