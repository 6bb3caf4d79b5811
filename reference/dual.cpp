// Algorithm 2 and LB(λ), line by line as in the paper.
#include <map>

#include "reference/cycles.hpp"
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

/// Gives each edge back a part of what its triangles hold, without telling them.
void damp(const std::vector<DualTriangle>& triangles, double damping) {
  std::map<DualEdge*, Cost> held;
  for (const DualTriangle& t : triangles) {
    for (const Side side : {kIJ, kIK, kJK}) held[t.edges[side]] += t.costs[side];
  }
  for (const auto& [edge, amount] : held) edge->cost += amount - std::trunc(damping * amount);
}

Matrix reparametrised(const Matrix& a, const EdgeMap& edges) {
  std::vector<Edge> all = edges_of(a);
  std::erase_if(all, [&](const Edge& edge) { return edges.contains({edge.u, edge.v}); });
  for (const auto& [ends, edge] : edges) {
    if (!edge.is_chord || edge.cost != 0) all.push_back({ends.first, ends.second, edge.cost});
  }
  return from_edges(a.rows(), all);
}

class SerialDual final : public solver::DualSteps {
 public:
  explicit SerialDual(const solver::Stop& stop) : stop_(stop) {}

  Index affordable_neighbours(const Matrix& a, double most_work) override {
    const std::vector<std::vector<Edge>> neighbours = neighbours_of(a);
    Index best = solver::kThinnings.front();
    for (const Index k : solver::kThinnings) {
      double work = 0;
      for (const std::vector<Edge>& edges : neighbours) {
        const auto degree =
            std::ranges::count_if(edges, [](const Edge& edge) { return edge.cost > 0; });
        work += std::pow(std::min<double>(k, degree), 2);
      }
      if (work <= most_work) best = k;
    }
    return best;
  }

  Matrix count_conflicts(const Matrix& a, const solver::CycleRule& rule) override {
    return from_edges(a.rows(), walk_counts(a, rule));
  }

  solver::Triangles separate(const Matrix& a, const solver::CycleRule& rule,
                             const solver::Triangles& kept) override {
    TriangleMap all = to_map(kept);
    for (const solver::Triangle& triangle : triangles_of_cycles(a, rule)) all.try_emplace(triangle);
    return from_map(all);
  }

  Cost pass_messages(Matrix& a, solver::Triangles& triangles,
                     const solver::MessageRule& rule) override {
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
      if (rule.is_reparametrised) break;
      for (const Side side : {kIJ, kIK, kJK}) t.edges[side]->cost -= t.costs[side];
    }

    for (int i = 0; i < rule.iterations && !stop_.is_due(); ++i) iterate(edges, duals);

    Cost bound = repulsion(reparametrised(a, edges));
    damp(duals, rule.damping);
    a = reparametrised(a, edges);
    bound -= repulsion(a);
    for (Index t = 0; t < count; ++t) {
      bound += std::min(duals[t].least_with(kIJ, 0), duals[t].least_with(kIJ, 1));
      for (const Side side : {kIJ, kIK, kJK}) {
        triangles.costs[side * count + t] = duals[t].costs[side];
        if (duals[t].edges[side]->cost == solver::kCannotLink) bound -= duals[t].costs[side];
      }
    }
    return bound;
  }

  solver::Triangles scale_multipliers(const solver::Triangles& triangles, double share) override {
    solver::Triangles scaled = triangles.copy_to(la::heap());
    for (Cost& cost : scaled.costs) cost = std::trunc(share * cost);
    return scaled;
  }

  Cost bound_by_components(const Matrix& a, const Matrix& costs, const solver::Triangles& triangles,
                           Cost unit) override {
    std::vector<Edge> edges = edges_of(a);
    if (std::ranges::count(edges, solver::kCannotLink, &Edge::cost) > 0) return solver::kCannotLink;
    std::erase_if(edges, [](const Edge& edge) { return edge.cost <= 0; });
    const Partition components = components_of(a.rows(), edges);
    std::vector<Cost> bounds(components.clusters);
    for (const Edge& edge : edges_of(costs))
      bounds[components.labels[edge.u]] += std::min(edge.cost, 0.0);
    const Index count = triangles.size();
    for (Index t = 0; t < count; ++t) {
      const DualTriangle dual{
          {}, {triangles.costs[t], triangles.costs[count + t], triangles.costs[2 * count + t]}};
      bounds[components.labels[triangles.corners[t].row]] +=
          std::min(dual.least_with(kIJ, 0), dual.least_with(kIJ, 1));
    }
    Cost total = 0;
    for (const Cost bound : bounds) total += std::ceil(bound / unit) * unit;
    return total;
  }

  Cost repulsion(const Matrix& a) override {
    Cost total = 0;
    for (const Edge& edge : edges_of(a)) {
      if (edge.cost < 0 && edge.cost != solver::kCannotLink) total += edge.cost;
    }
    return total;
  }

 private:
  const solver::Stop& stop_;
};

}  // namespace

std::unique_ptr<solver::DualSteps> serial_dual(const solver::Stop& stop) {
  return std::make_unique<SerialDual>(stop);
}

}  // namespace lacut::reference
