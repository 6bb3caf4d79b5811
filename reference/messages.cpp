// Algorithm 2 and LB(λ), line by line as in the paper.
#include <map>

#include "reference/eigen.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

enum Side { kIJ, kIK, kJK };

/// The multicuts of a triangle.
constexpr std::array<std::array<int, 3>, 5> kCuts{
    {{0, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}}};

struct DualEdge {
  Cost cost = 0;  ///< c_e^λ
  bool is_chord = true;
  int triangles = 0;
  Cost share = 0;
};

struct DualTriangle {
  std::array<DualEdge*, 3> edges;
  std::array<Cost, 3> costs;  ///< c_t^λ

  Cost least_with(Side side, int y) const {
    Cost least = la::kInfinity;
    for (const std::array<int, 3>& cut : kCuts) {
      if (cut[side] != y) continue;
      least =
          std::min(least, cut[kIJ] * costs[kIJ] + cut[kIK] * costs[kIK] + cut[kJK] * costs[kJK]);
    }
    return least;
  }

  /// λ_{t,e} += amount.
  void send(Side side, Cost amount) {
    costs[side] -= amount;
    edges[side]->cost += amount;
  }

  void send_min_marginal(Side side, int divisor) {
    send(side, std::trunc((least_with(side, 1) - least_with(side, 0)) / divisor));
  }
};

using EdgeMap = std::map<std::pair<Index, Index>, DualEdge>;

void iterate(EdgeMap& edges, std::vector<DualTriangle>& triangles) {
  for (auto& [ends, edge] : edges) {
    edge.share = std::max(std::trunc(edge.cost / edge.triangles), solver::kCannotLinkShare);
  }
  for (DualTriangle& t : triangles) {
    for (const Side side : {kIJ, kIK, kJK}) t.send(side, -t.edges[side]->share);
  }
  for (DualTriangle& t : triangles) {
    t.send_min_marginal(kIJ, 3);
    t.send_min_marginal(kIK, 2);
    t.send_min_marginal(kJK, 1);
    t.send_min_marginal(kIJ, 2);
    t.send_min_marginal(kIK, 1);
    t.send_min_marginal(kIJ, 1);
  }
}

Matrix reparametrised(const Matrix& a, const EdgeMap& edges) {
  std::vector<Entry> entries;
  const auto add = [&](Index u, Index v, Cost cost) {
    entries.emplace_back(u, v, cost);
    entries.emplace_back(v, u, cost);
  };
  for (const auto& [u, v, cost] : edges_of(a)) {
    if (!edges.contains({u, v})) add(u, v, cost);
  }
  for (const auto& [ends, edge] : edges) {
    if (!edge.is_chord || edge.cost != 0) add(ends.first, ends.second, edge.cost);
  }
  return from_eigen(make_sparse(a.rows(), a.rows(), entries));
}

}  // namespace

Cost PlainSteps::pass_messages(Matrix& a, solver::Triangles& triangles,
                               const solver::MessageRule& rule) {
  const Index count = triangles.size();
  EdgeMap edges;
  std::vector<DualTriangle> duals;
  for (Index t = 0; t < count; ++t) {
    const auto [i, j, k] = triangles.corners[t];
    duals.push_back(
        {{&edges[{i, j}], &edges[{i, k}], &edges[{j, k}]},
         {triangles.costs[t], triangles.costs[count + t], triangles.costs[2 * count + t]}});
    for (DualEdge* edge : duals.back().edges) ++edge->triangles;
  }
  for (const auto& [u, v, cost] : edges_of(a)) {
    const auto edge = edges.find({u, v});
    if (edge != edges.end()) edge->second = {cost, false, edge->second.triangles};
  }

  for (const DualTriangle& t : duals) {
    for (const Side side : {kIJ, kIK, kJK}) t.edges[side]->cost -= t.costs[side];
  }

  for (int i = 0; i < rule.iterations && !rule.stop.is_due(); ++i) iterate(edges, duals);

  a = reparametrised(a, edges);
  Cost bound = 0;
  for (Index t = 0; t < count; ++t) {
    bound += std::min(duals[t].least_with(kIJ, 0), duals[t].least_with(kIJ, 1));
    for (const Side side : {kIJ, kIK, kJK}) {
      triangles.costs[side * count + t] = duals[t].costs[side];
      if (duals[t].edges[side]->cost == solver::kCannotLink) bound -= duals[t].costs[side];
    }
  }
  return bound;
}

Cost PlainSteps::repulsion(const Matrix& a) {
  Cost total = 0;
  for (const Edge& edge : edges_of(a)) {
    if (edge.cost < 0 && edge.cost != solver::kCannotLink) total += edge.cost;
  }
  return total;
}

}  // namespace lacut::reference
