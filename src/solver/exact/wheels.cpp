// Give the rim edge ij the length 1/2 + y_ij − (y_ci + y_cj) / 2. A closed walk of odd length then
// violates its wheel inequality if it is shorter than 1/2, and the shortest is a path from (i,
// even) to (i, odd) in two copies of the neighbourhood.
#include "solver/exact/separation.hpp"

namespace lacut::solver::exact {
namespace {

constexpr double kViolatedLength = 0.5 - kLeastViolation;

/// State 2i + p is neighbour i after a walk of parity p. Neighbours before `start` have had their
/// turn. Returns each state's predecessor, or nothing if no walk is short enough.
std::vector<Index> shortest_odd_walk(const Support& support, const Neighbourhood& around,
                                     Index start) {
  const Index states = 2 * around.size();
  std::vector<double> distance(states, kViolatedLength);
  std::vector<Index> parent(states, kNone);
  std::vector<Index> open{2 * start};
  distance[2 * start] = 0;
  while (!open.empty()) {
    const auto nearest = std::ranges::min_element(open, {}, [&](Index s) { return distance[s]; });
    const Index state = *nearest;
    open.erase(nearest);
    if (state == 2 * start + 1) return parent;
    const Index i = state / 2;
    for (Index j = start; j < around.size(); ++j) {
      if (around.rim(i, j) == kNone) continue;
      const double spokes = support.y[around.spoke(i).edge] + support.y[around.spoke(j).edge];
      const double length = std::max(0.0, 0.5 + support.y[around.rim(i, j)] - spokes / 2);
      const Index next = 2 * j + 1 - state % 2;
      if (distance[state] + length >= distance[next]) continue;
      if (parent[next] == kNone) open.push_back(next);
      distance[next] = distance[state] + length;
      parent[next] = state;
    }
  }
  return {};
}

}  // namespace

void find_odd_wheels(const Support& support, const Neighbourhood& around, Inequalities& found) {
  constexpr Index kMostStarts = 8;
  for (Index start = 0; start < std::min(around.size() - 2, kMostStarts); ++start) {
    const std::vector<Index> parent = shortest_odd_walk(support, around, start);
    if (parent.empty()) continue;
    Inequality wheel;
    for (Index state = 2 * start + 1; state != 2 * start; state = parent[state]) {
      wheel.terms.push_back({around.spoke(state / 2).edge, 1});
      wheel.terms.push_back({around.rim(state / 2, parent[state] / 2), -1});
    }
    const auto rim_length = static_cast<int>(wheel.terms.size() / 2);
    wheel.limit = (rim_length - 1) / 2;
    if (wheel.violation(support.y) > kLeastViolation) found.push_back(std::move(wheel));
  }
}

}  // namespace lacut::solver::exact
