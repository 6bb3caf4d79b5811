// Whole modes on small budgets, what they reached, and the certificate of their bound.
#pragma once

#include "lacut/check.hpp"
#include "solver/run.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

using solver::Milestone;

/// With these, a graph of a few thousand edges gets some turns of everything.
solver::Parameters small_budgets();

struct TracedResult : Result {
  std::array<int, solver::kMilestones> times{};

  int times_reached(Milestone milestone) const { return times[static_cast<int>(milestone)]; }
};

/// It asks for a certificate, and requires that to prove the bound.
TracedResult traced_solve(const Graph& graph, Options options,
                          const solver::Parameters& parameters = small_budgets());
/// The same with the defaults, through the public interface.
Result certified_solve(const Graph& graph, Options options = {});

CheckReport check_on_small_budgets(const Graph& graph, const Options& options);

/// That the mode ran to its own end, and through all its parts.
void require_whole_mode(const TracedResult& result, Mode mode);

/// Interrupts the solve after so many polls.
Options stopped_at(int polls, Options options = {});

}  // namespace lacut::test
