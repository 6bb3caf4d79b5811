// Conflicted cycles of any length, each packed with its bottleneck cost, the short ones first.
#pragma once

#include <array>
#include <optional>

#include "cpu/team.hpp"
#include "solver/dual/guidance.hpp"

namespace lacut::solver {

struct PackedTriangle {
  Triangle corners;
  std::array<Cost, 3> costs;  ///< c_t^λ on the sides ij, ik and jk
};

inline constexpr Index kFewestHops = 2;

struct PackingLimits {
  Index first_hops;  ///< the limit on the length of a path starts here
  std::int64_t steps;
  std::int64_t triangles;
  std::function<bool()> should_stop;
};

struct Packing {
  /// They may repeat. Adding their costs to the multipliers raises LB(λ) by `gain` or more.
  std::vector<PackedTriangle> triangles;
  Cost gain = 0;
  std::int64_t steps = 0;
  /// The length at which to go on, if a limit ended it among the long cycles.
  std::optional<Index> unfinished_hops;
};

/// The result does not depend on the number of threads.
Packing pack_cycles(const la::cpu::Team& team, Residual graph, Guidance guidance,
                    const PackingLimits& limits);

}  // namespace lacut::solver
