// Give the rim edge ij the length 1/2 + y_ij − (y_ci + y_cj) / 2. A closed walk of odd length then
// violates its wheel inequality if it is shorter than 1/2, and the shortest is a path from (i,
// even) to (i, odd) in two copies of the neighbourhood.
#include "solver/exact/separation.hpp"
#include "solver/host/dijkstra.hpp"

namespace lacut::solver::exact {
namespace {

constexpr double kViolatedLength = 0.5 - kLeastViolation;

/// State 2i + p is neighbour i after a walk of parity p. Neighbours before `start` have had their
/// turn. Returns whether a walk is short enough.
bool find_odd_walk(const Support& support, const Neighbourhood& around, Index start,
                   Dijkstra& search) {
  search.restart(2 * start, kViolatedLength);
  for (Index state = search.settle_next(); state != kNone; state = search.settle_next()) {
    if (state == 2 * start + 1) return true;
    const Index i = state / 2;
    for (Index j = start; j < around.size(); ++j) {
      if (around.rim(i, j) == kNone) continue;
      const double spokes = support.y[around.spoke(i).edge] + support.y[around.spoke(j).edge];
      search.relax(state, 2 * j + 1 - state % 2,
                   std::max(0.0, 0.5 + support.y[around.rim(i, j)] - spokes / 2));
    }
  }
  return false;
}

}  // namespace

void find_odd_wheels(const Support& support, const Neighbourhood& around, Inequalities& found) {
  // Spokes fall in y, and a violated wheel nearly always has one of the first.
  constexpr Index kMostStarts = 8;
  Dijkstra search(2 * around.size());
  for (Index start = 0; start < std::min(around.size() - 2, kMostStarts); ++start) {
    if (!find_odd_walk(support, around, start, search)) continue;
    Inequality wheel;
    for (Index state = 2 * start + 1; state != 2 * start; state = search.parent(state)) {
      wheel.terms.push_back({around.spoke(state / 2).edge, 1});
      wheel.terms.push_back({around.rim(state / 2, search.parent(state) / 2), -1});
    }
    const auto rim_length = static_cast<int>(wheel.terms.size() / 2);
    wheel.limit = (rim_length - 1) / 2;
    if (wheel.violation(support.y) > kLeastViolation) found.push_back(std::move(wheel));
  }
}

}  // namespace lacut::solver::exact
