#include "reference/cycles.hpp"

#include <map>

namespace lacut::reference {
namespace {

using la::Width;
using solver::CycleRule;

struct Step {
  Width width;
  Index to;

  auto operator<=>(const Step&) const = default;
};

using Steps = std::vector<std::vector<Step>>;

Steps strongest_attractions(const Matrix& a, const CycleRule& rule) {
  Steps rows;
  for (const std::vector<Edge>& edges : neighbours_of(a)) {
    std::vector<Step>& row = rows.emplace_back();
    for (const auto& [u, v, cost] : edges) {
      if (cost > 0) row.push_back({la::width_of({u, v, cost}, rule.seed), v});
    }
    std::ranges::sort(row, std::greater{});
    if (rule.neighbours > 0 && std::ssize(row) > rule.neighbours) row.resize(rule.neighbours);
  }
  return rows;
}

struct Half {
  Width width;
  Index via;  ///< kNone for one hop
};

/// The walks of one or two hops, by their last node.
std::multimap<Index, Half> halves_from(const Steps& s, Index start, int hops) {
  std::multimap<Index, Half> halves;
  for (const Step& first : s[start]) {
    if (hops == 1) {
      halves.insert({first.to, {first.width, kNone}});
      continue;
    }
    for (const Step& second : s[first.to])
      halves.insert({second.to, {std::min(first.width, second.width), first.to}});
  }
  return halves;
}

/// A closed walk u, left, middle, right, v. Shorter ones lack `right`, or both.
struct Cycle {
  Width width;
  int hops;
  la::WalkKey key;
  Index u, left, middle, right, v;

  bool repeats_a_node() const {
    return middle == u || middle == v || (left == right && left != kNone);
  }
};

std::vector<Cycle> closed_walks(const Steps& s, const Edge& edge, int hops, solver::Seed seed) {
  const Width repulsion = la::width_of({edge.u, edge.v, edge.cost}, seed);
  const std::multimap<Index, Half> from_v = halves_from(s, edge.v, hops / 2);
  std::vector<Cycle> cycles;
  for (const auto& [middle, left] : halves_from(s, edge.u, hops - hops / 2)) {
    for (auto [right, end] = from_v.equal_range(middle); right != end; ++right) {
      const Width width = std::min(left.width, right->second.width);
      const la::WalkKey key =
          la::key_of({width, edge.u, left.via, middle, right->second.via, edge.v}, repulsion);
      cycles.push_back({std::min(width, repulsion), hops, key, edge.u, left.via, middle,
                        right->second.via, edge.v});
    }
  }
  return cycles;
}

struct Conflict {
  double walks = 0;
  int most_triangles = 0;
  std::vector<Cycle> cycles;  ///< the widest first
};

Conflict conflict_at(const Steps& s, const Edge& edge, const CycleRule& rule) {
  Conflict conflict;
  for (int hops = rule.shortest - 1; hops < rule.longest; ++hops) {
    for (const Cycle& cycle : closed_walks(s, edge, hops, rule.seed)) {
      ++conflict.walks;
      conflict.most_triangles = hops - 1;
      if (!cycle.repeats_a_node()) conflict.cycles.push_back(cycle);
    }
  }
  std::ranges::sort(conflict.cycles, std::greater{}, &Cycle::key);
  return conflict;
}

Index quota_within(const std::vector<Conflict>& conflicts, double budget, Index most) {
  Index best = 1;
  for (const Index quota : solver::kQuotas) {
    double triangles = 0;
    for (const Conflict& conflict : conflicts)
      triangles += std::min<double>(conflict.walks, quota) * conflict.most_triangles;
    if (triangles <= budget && quota <= most) best = quota;
  }
  return best;
}

/// Drops the narrowest cycles, and all that tie with them, until the triangles fit the budget.
void drop_narrowest(std::vector<Cycle>& cycles, double budget) {
  std::ranges::sort(cycles, std::greater{}, &Cycle::width);
  for (const Cycle& cycle : cycles) {
    budget -= cycle.hops - 1;
    if (budget >= 0) continue;
    std::erase_if(cycles,
                  [width = cycle.width](const Cycle& other) { return other.width <= width; });
    return;
  }
}

}  // namespace

std::vector<Edge> walk_counts(const Matrix& a, const CycleRule& rule) {
  const Steps s = strongest_attractions(a, rule);
  std::vector<Edge> counts;
  for (const Edge& edge : edges_of(a)) {
    const std::size_t walks =
        edge.cost < 0 ? closed_walks(s, edge, rule.longest - 1, rule.seed).size() : 0;
    if (walks > 0) counts.push_back({edge.u, edge.v, static_cast<double>(walks)});
  }
  return counts;
}

std::vector<solver::Triangle> triangles_of_cycles(const Matrix& a, const CycleRule& rule) {
  const Steps s = strongest_attractions(a, rule);
  std::vector<Conflict> conflicts;
  for (const Edge& edge : edges_of(a)) {
    if (edge.cost < 0) conflicts.push_back(conflict_at(s, edge, rule));
  }
  const double wanted = std::ceil(rule.budget * static_cast<double>(conflicts.size()));
  const double budget =
      rule.budget > 0 ? std::max<double>(wanted, solver::kTrianglesAlwaysAllowed) : la::kInfinity;
  const std::ptrdiff_t quota = quota_within(conflicts, budget, rule.most_per_edge);

  std::vector<Cycle> cycles;
  for (const Conflict& conflict : conflicts) {
    const la::WalkKey bar = quota < std::ssize(conflict.cycles) ? conflict.cycles[quota].key : 0;
    std::ranges::copy_if(conflict.cycles, std::back_inserter(cycles),
                         [&](const Cycle& cycle) { return cycle.key > bar; });
  }
  drop_narrowest(cycles, budget);

  std::vector<solver::Triangle> triangles;
  for (const Cycle& c : cycles) {
    triangles.push_back(solver::make_triangle(c.u, c.middle, c.v));
    if (c.left != kNone) triangles.push_back(solver::make_triangle(c.u, c.left, c.middle));
    if (c.right != kNone) triangles.push_back(solver::make_triangle(c.v, c.right, c.middle));
  }
  return triangles;
}

}  // namespace lacut::reference
