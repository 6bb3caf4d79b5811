// The order of edges, which is part of the solver's definition: every back end ranks by these keys.
// Ties go to a seeded hash, because ties by index make handshakes crawl across flat regions.
#pragma once

#include <bit>

#include "solver/interfaces/selection.hpp"

namespace lacut::solver {

using Rank = std::int64_t;

/// Positive floats order as their bits do, and negative ones give negative numbers.
LACUT_PORTABLE inline std::int32_t cost_bits(Cost cost) {
  return std::bit_cast<std::int32_t>(static_cast<float>(cost));
}

/// Every edge that costs `cost` or more has at least this rank.
LACUT_PORTABLE inline Rank lowest_rank(Cost cost) {
  return Rank{cost_bits(cost)} << 32;
}

/// A noise with which chance can outweigh a factor of 2 in cost.
inline constexpr std::uint32_t kFactorTwoNoise = (1U << 23U) - 1;

/// Distinct within a row. The bits of the hash that the noise selects are added to the cost's.
LACUT_PORTABLE inline Rank edge_rank(const Entry& edge, const Ranking& ranking) {
  const std::uint32_t hash = la::pair_hash(edge.row, edge.column, ranking.seed);
  const auto noisy = static_cast<std::uint32_t>(cost_bits(edge.value)) + (hash & ranking.noise);
  return static_cast<Rank>(std::uint64_t{noisy} << 32U | hash);
}

/// The other node of the edge at u that has this rank.
LACUT_PORTABLE inline Index other_end(Index u, Rank rank, Seed seed) {
  return la::other_of_pair(u, static_cast<std::uint32_t>(rank), seed);
}

/// A number in [0, 1) that depends on the node and the seed alone.
LACUT_PORTABLE inline double node_draw(Index node, Seed seed) {
  return la::scramble(la::pair_hash(node, 0, seed)) * 0x1p-32;
}

}  // namespace lacut::solver
