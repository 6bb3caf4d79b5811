// The four algorithms of Abbas and Swoboda, "RAMA: A Rapid Multicut Algorithm on GPU": P, PD, PD+
// and D. They raise the run's bound, and return their clustering as a series of contractions.
#pragma once

#include "solver/levels/hierarchy.hpp"

namespace lacut::solver {

/// The contractions of a solve. Each descent starts from the input's nodes. A second one begins
/// with the clusters of the first, and goes on under the input's own costs.
using Descents = std::vector<Hierarchy>;

/// The input as it was given, which outlives the levels.
struct RoundedInput {
  Edges base_edges;
  std::function<Level(const Partition&)> contracted;
};

/// Algorithm 3 on the level to which the one descent so far has taken the input. Mode D adds no
/// contraction.
void solve_as_in_paper(Run& run, const RoundedInput& input, Level level, Descents& descents);

}  // namespace lacut::solver
