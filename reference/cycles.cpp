// Conflicted cycles, by trying every walk from both ends of each repulsive edge.
#include <map>
#include <set>

#include "reference/eigen.hpp"
#include "reference/steps.hpp"
#include "solver/ranking.hpp"

namespace lacut::reference {
namespace {

using la::Width;

struct Reach {
  Width width = 0;
  Index via = kNone;

  auto operator<=>(const Reach&) const = default;
};

/// The widest walk to each node.
using Row = std::map<Index, Reach>;

std::vector<Row> strongest_attractions(const Matrix& a, const solver::CycleRule& rule) {
  std::vector<Row> rows;
  for (const std::vector<Edge>& edges : neighbours_of(a)) {
    std::vector<Reach> ranked;
    for (const auto& [u, v, cost] : edges) {
      if (cost > 0) ranked.push_back({solver::edge_width(u, v, cost, rule.seed), v});
    }
    std::ranges::sort(ranked, std::greater{});
    if (rule.neighbours > 0 && std::ssize(ranked) > rule.neighbours) ranked.resize(rule.neighbours);
    Row& row = rows.emplace_back();
    for (const Reach& edge : ranked) row[edge.via] = {edge.width, kNone};
  }
  return rows;
}

Row two_hops(const std::vector<Row>& s, Index start) {
  Row row;
  for (const auto& [via, first] : s[start]) {
    for (const auto& [end, second] : s[via]) {
      if (end != start) row[end] = std::max(row[end], {std::min(first.width, second.width), via});
    }
  }
  return row;
}

struct Cycle {
  Width width = 0;
  int hops = 0;
  std::vector<Index> nodes;
};

Cycle widest_cycle(const std::vector<Row>& s, const Edge& edge, const solver::CycleRule& rule) {
  const Width repulsion = solver::edge_width(edge.u, edge.v, edge.cost, rule.seed);
  Cycle best;
  for (int hops = 2; hops < rule.longest; ++hops) {
    const Row left = hops >= 3 ? two_hops(s, edge.u) : s[edge.u];
    const Row right = hops == 4 ? two_hops(s, edge.v) : s[edge.v];
    Reach meeting;
    for (const auto& [node, reach] : left) {
      if (!right.contains(node)) continue;
      meeting = std::max(meeting, {std::min(reach.width, right.at(node).width), node});
    }
    if (std::min(meeting.width, repulsion) <= best.width) continue;

    const Index after_u = left.at(meeting.via).via;
    const Index before_v = right.at(meeting.via).via;
    best = {
        std::min(meeting.width, repulsion), hops, {edge.u, after_u, meeting.via, before_v, edge.v}};
    if (hops == 4 && after_u == before_v) best.nodes = {edge.u, after_u, edge.v};
    std::erase(best.nodes, kNone);
  }
  return best;
}

/// Drops the narrowest cycles, and all that tie with them, until the triangles fit the budget.
void apply_budget(std::vector<Cycle>& cycles, double per_edge) {
  const auto wanted =
      static_cast<std::int64_t>(std::ceil(per_edge * static_cast<double>(cycles.size())));
  std::int64_t left = std::max(wanted, solver::kTrianglesAlwaysAllowed);
  std::ranges::sort(cycles, std::greater{}, &Cycle::width);
  for (const Cycle& cycle : cycles) {
    left -= std::max(cycle.hops - 1, 0);
    if (left >= 0) continue;
    std::erase_if(cycles,
                  [width = cycle.width](const Cycle& other) { return other.width <= width; });
    return;
  }
}

}  // namespace

solver::Triangles PlainSteps::separate(const Matrix& a, const solver::CycleRule& rule) {
  const std::vector<Row> s = strongest_attractions(a, rule);
  std::vector<Cycle> cycles;
  for (const Edge& edge : edges_of(a)) {
    if (edge.cost < 0) cycles.push_back(widest_cycle(s, edge, rule));
  }
  if (rule.budget > 0) apply_budget(cycles, rule.budget);

  std::set<std::array<Index, 3>> distinct;
  for (const Cycle& cycle : cycles) {
    for (std::size_t corner = 2; corner < cycle.nodes.size(); ++corner) {
      std::array triangle{cycle.nodes[0], cycle.nodes[corner - 1], cycle.nodes[corner]};
      std::ranges::sort(triangle);
      distinct.insert(triangle);
    }
  }
  std::vector<solver::Triangle> corners;
  corners.reserve(distinct.size());
  for (const auto& [i, j, k] : distinct) corners.push_back({i, j, k});
  return {{la::heap(), corners}, {la::heap(), std::vector<Cost>(3 * corners.size())}};
}

}  // namespace lacut::reference
