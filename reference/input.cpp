// Passes over the edge list as it was given.
#include <cfloat>

#include "graph/limits.hpp"
#include "reference/eigen.hpp"
#include "reference/exact_sum.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

using solver::Edges;
using solver::Survey;

/// Those for which keep(edge) holds, but no self-loop.
template <class Keep>
std::vector<Edge> edges_where(const Edges& edges, Keep keep) {
  std::vector<Edge> kept;
  for (Index e = 0; e < edges.count; ++e) {
    const Edge edge{edges[e].row, edges[e].column, edges[e].value};
    if (edge.u != edge.v && keep(edge)) kept.push_back(edge);
  }
  return kept;
}

std::vector<Edge> finite_edges(const Edges& edges) {
  return edges_where(edges, [](const Edge& edge) { return std::isfinite(edge.cost); });
}

void add_to_survey(const Edge& edge, Survey& survey) {
  const double size = std::fabs(edge.cost);
  if (edge.u == edge.v) {
    ++survey.self_loops;
  } else if (std::isinf(size)) {
    ++(edge.cost > 0 ? survey.must_links : survey.cannot_links);
  } else if (size > 0) {
    const int band = std::max(std::ilogb(size) + DBL_MAX_EXP - 1, 0) / Survey::kExponentsPerBand;
    survey.bands[band / 64] |= std::uint64_t{1} << (band % 64);
    if (size != std::floor(size)) ++survey.fractions;
  }
}

class SerialInput final : public solver::InputSteps {
 public:
  Survey survey(const Edges& edges) override {
    Survey survey;
    for (Index e = 0; e < edges.count; ++e) {
      const auto [u, v, cost] = edges[e];
      const bool has_nodes = u >= 0 && v >= 0 && u < edges.dimension && v < edges.dimension;
      if (has_nodes && (std::isinf(cost) || std::fabs(cost) <= kLargestCost)) {
        add_to_survey({u, v, cost}, survey);
      } else {
        ++survey.invalid;
      }
    }
    return survey;
  }

  solver::Magnitudes magnitudes(const Edges& edges, double from, double below) override {
    solver::Magnitudes found;
    ExactSum total;
    for (const Edge& edge : finite_edges(edges)) {
      const double size = std::fabs(edge.cost);
      if (size == 0 || size < from || size >= below) continue;
      total.add(size);
      found.least = std::min(found.least, size);
      ++found.count;
    }
    found.total = total.value();
    return found;
  }

  double rounding_loss(const Edges& edges, const la::Grid& grid) override {
    ExactSum loss;
    for (const auto& [u, v, cost] : finite_edges(edges)) {
      loss.add(
          std::min(0.0, grid.is_constraint(cost) ? cost : cost - grid.round(cost) / grid.scale));
    }
    return loss.value();
  }

  double objective(const Edges& edges, const Partition& k) override {
    return rounded_objective(edges, la::Grid::identity(), k);
  }

  double objective_change(const Edges& edges, const Partition& from, const Partition& to) override {
    ExactSum change;
    for (const auto& [u, v, cost] : finite_edges(edges)) {
      if (from.labels[u] != from.labels[v]) change.add(-cost);
      if (to.labels[u] != to.labels[v]) change.add(cost);
    }
    return change.value();
  }

  Cost rounded_objective(const Edges& edges, const la::Grid& grid, const Partition& k) override {
    ExactSum total;
    for (const auto& [u, v, cost] : finite_edges(edges)) {
      if (k.labels[u] != k.labels[v] && !grid.is_constraint(cost)) total.add(grid.round(cost));
    }
    return total.value();
  }

  Partition must_link_groups(const Edges& edges, double constraints_from) override {
    return components_of(edges.dimension, edges_where(edges, [&](const Edge& edge) {
                           return edge.cost >= constraints_from;
                         }));
  }

  Index broken_constraint(const Edges& edges, double constraints_from,
                          const Partition& k) override {
    for (Index e = 0; e < edges.count; ++e) {
      const auto [u, v, cost] = edges[e];
      if (u == v || std::fabs(cost) < constraints_from) continue;
      if ((cost > 0) != (k.labels[u] == k.labels[v])) return e;
    }
    return kNone;
  }

  Matrix assemble(const Edges& edges, const la::Grid& grid) override {
    std::vector<Edge> rounded = edges_where(edges, [](const Edge&) { return true; });
    for (Edge& edge : rounded) edge.cost = grid.round(edge.cost);
    return from_edges(edges.dimension, rounded);
  }

  Matrix assemble_contracted(const Edges& edges, const la::Grid& grid,
                             const Partition& k) override {
    return serial_contraction()->contract(assemble(edges, grid), k).off_diagonal;
  }

  Partition connected_parts(const Edges& edges, const Partition& k) override {
    return components_of(k.nodes(), edges_where(edges, [&](const Edge& edge) {
                           return k.labels[edge.u] == k.labels[edge.v];
                         }));
  }
};

}  // namespace

std::unique_ptr<solver::InputSteps> serial_input() {
  return std::make_unique<SerialInput>();
}

}  // namespace lacut::reference
