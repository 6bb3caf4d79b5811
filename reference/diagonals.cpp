// The steps on an image's diagonals, on the list of their edges.
#include <set>

#include "reference/exact_sum.hpp"
#include "reference/pixels.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

using solver::Diagonals;
using solver::MatrixRule;

std::vector<Edge> edges_for(const Diagonals& a, const MatrixRule& rule) {
  std::vector<Edge> edges = edges_of(a, rule.is_base_pattern ? a.layout.base() : a.layout.all());
  for (Edge& edge : edges) edge.cost = rule.is_base_pattern ? 1 : edge.cost;
  return edges;
}

/// Each edge on its own, even where two channels join the same pixels.
std::vector<std::vector<Edge>> edges_at_pixels(const Diagonals& a, solver::Channels channels) {
  std::vector<std::vector<Edge>> at(a.layout.pixels());
  for (const auto& [u, v, cost] : edges_of(a, channels)) {
    at[u].push_back({u, v, cost});
    at[v].push_back({v, u, cost});
  }
  return at;
}

Cost strongest_of(const std::vector<Edge>& edges) {
  Cost strongest = 0;
  for (const Edge& edge : edges) strongest = std::max(strongest, edge.cost);
  return strongest;
}

Cost mean_of_strongest(const Diagonals& a) {
  std::int64_t sum = 0;
  Cost count = 0;
  for (const std::vector<Edge>& edges : edges_at_pixels(a, a.layout.short_ones())) {
    sum += static_cast<std::int64_t>(strongest_of(edges));
    count += strongest_of(edges) > 0 ? 1 : 0;
  }
  return count > 0 ? static_cast<Cost>(sum) / count : 0;
}

solver::Point cell_of(const Diagonals& a, Index pixel) {
  solver::Point point = point_of(a.layout, pixel);
  for (Index& at : point) at /= solver::kCellSide;
  return point;
}

Partition join_in_cells(const Diagonals& a, const std::function<Cost(Index)>& least_at) {
  std::vector<Edge> joins = edges_of(a, a.layout.short_ones());
  std::erase_if(joins, [&](const Edge& e) {
    return e.cost <= least_at(e.u) || cell_of(a, e.u) != cell_of(a, e.v) || a.is_pinned[e.u] != 0 ||
           a.is_pinned[e.v] != 0;
  });
  return components_of(a.layout.pixels(), joins);
}

Index best_move(Index v, const std::vector<Edge>& edges, const solver::MoveState& state) {
  const la::Array<Index>& labels = state.clustering.labels;
  const Index from = labels[v];
  std::map<Index, Cost> links{{from, 0}, {state.first_new_label + v, 0}};
  for (const Edge& edge : edges) links[labels[edge.v]] += edge.cost;
  const Cost own = links[from];
  const auto [to, pull] =
      *std::ranges::max_element(links, {}, &std::pair<const Index, Cost>::second);
  return pull > own ? to : kNone;
}

bool move_pixel(Index v, const std::vector<Edge>& edges, solver::MoveState& state) {
  la::Array<Index>& labels = state.clustering.labels;
  const Index from = labels[v];
  const Index to = best_move(v, edges, state);
  if (to == kNone) return false;
  labels[v] = to;
  for (const Edge& edge : edges) {
    if (labels[edge.v] != (edge.cost > 0 ? to : from)) state.active[edge.v] = 1;
  }
  return true;
}

class SerialDiagonals final : public solver::DiagonalSteps {
 public:
  Diagonals diagonals_of(const solver::Image& image, double scale,
                         const la::Array<Index>& pinned) override {
    Diagonals a{image.layout, {}, to_array(std::vector<std::uint8_t>(image.layout.pixels()))};
    for (const Index pixel : pinned) a.is_pinned[pixel] = 1;
    ExactSum repulsion;
    for (Index place = 0; place < image.layout.all().end; ++place) {
      std::vector<std::int32_t> costs(image.layout.pixels());
      for (const auto& [u, v, cost] : edges_of(image, place)) {
        costs[u] = static_cast<std::int32_t>(solver::on_diagonal(cost, scale));
        repulsion.add(std::min(cost, 0.0));
      }
      a.costs.push_back(to_array(costs));
    }
    a.repulsion = repulsion.value();
    return a;
  }

  Matrix assemble(const Diagonals& a, const MatrixRule& rule) override {
    return from_edges(a.layout.pixels(), edges_for(a, rule));
  }

  Partition cells(const Diagonals& a, const solver::CellRule& rule) override {
    const Cost mean = mean_of_strongest(a);
    const Partition first = join_in_cells(a, [&](Index /*pixel*/) { return rule.share * mean; });
    std::set<solver::Point> in_conflict;
    for (const auto& [u, v, cost] : edges_of(a, a.layout.all())) {
      if (-cost > rule.share * mean && first.labels[u] == first.labels[v])
        in_conflict.insert(cell_of(a, u));
    }
    Partition k = join_in_cells(a, [&](Index pixel) {
      return (in_conflict.contains(cell_of(a, pixel)) ? rule.share_in_conflict : rule.share) * mean;
    });
    std::map<Index, Index> numbers;
    for (Index v = 0; const std::vector<Edge>& edges : edges_at_pixels(a, a.layout.all())) {
      const bool is_open = (strongest_of(edges) > 0 && !rule.finishes_all) || a.is_pinned[v] != 0;
      k.labels[v] =
          is_open ? numbers.try_emplace(k.labels[v], numbers.size()).first->second : kNone;
      ++v;
    }
    return {std::move(k.labels), static_cast<Index>(numbers.size())};
  }

  Matrix contract(Diagonals a, const Partition& k, const solver::Edges& constraints,
                  const MatrixRule& rule) override {
    std::vector<Edge> edges = edges_for(a, rule);
    for (Edge& edge : edges) edge = {k.labels[edge.u], k.labels[edge.v], edge.cost};
    for (Index e = 0; e < constraints.count; ++e) {
      const auto [u, v, cost] = constraints[e];
      edges.push_back({u, v, rule.is_base_pattern ? 1 : std::min(cost, 0.0)});
    }
    std::erase_if(edges, [](const Edge& e) { return e.u == e.v || e.u == kNone || e.v == kNone; });
    return from_edges(k.clusters, edges);
  }

  Partition on_pixels(const Partition& k, const Partition& clustering) override {
    Partition all{k.labels.clone(), clustering.clusters + k.nodes()};
    for (Index v = 0; v < k.nodes(); ++v)
      all.labels[v] =
          k.labels[v] == kNone ? clustering.clusters + v : clustering.labels[k.labels[v]];
    return all;
  }

  solver::MoveState start_pixel_moves(const Diagonals& a, Partition clustering) override {
    std::vector<std::uint8_t> active;
    for (const std::vector<Edge>& edges : edges_at_pixels(a, a.layout.all())) {
      Cost hold = 0;
      for (const auto& [u, v, cost] : edges)
        hold += clustering.labels[u] == clustering.labels[v] ? cost : -std::max(cost, 0.0);
      active.push_back(hold < 0 ? 1 : 0);
    }
    const Index first_new_label = clustering.clusters - clustering.nodes();
    return {std::move(clustering), first_new_label, to_array(active), {}, {}};
  }

  Index move_pixels(const Diagonals& a, solver::MoveState& state) override {
    const std::vector<std::vector<Edge>> edges = edges_at_pixels(a, a.layout.all());
    std::vector<bool> has_gain(a.layout.pixels());
    for (Index v = 0; v < a.layout.pixels(); ++v) {
      if (a.is_pinned[v] == 0 && std::exchange(state.active[v], 0) != 0)
        has_gain[v] = best_move(v, edges[v], state) != kNone;
    }
    const Index colours = solver::colours_of(a.layout);
    Index moved = 0;
    for (Index colour = 0; colour < colours; ++colour) {
      for (Index v = colour; v < a.layout.pixels(); v += colours) {
        if (!has_gain[v]) continue;
        state.active[v] = 0;
        moved += move_pixel(v, edges[v], state) ? 1 : 0;
      }
    }
    return moved;
  }

  Cost cut_cost(const Diagonals& a, const Partition& k) override {
    Cost sum = 0;
    for (const auto& [u, v, cost] : edges_of(a, a.layout.all()))
      sum += k.labels[u] != k.labels[v] ? cost : 0;
    return sum;
  }

  Partition connected_parts(const Diagonals& a, const Partition& k,
                            const solver::Edges& listed) override {
    std::vector<Edge> edges = edges_of(a, a.layout.base());
    for (Index e = 0; e < listed.count; ++e) edges.push_back({listed[e].row, listed[e].column, 0});
    std::erase_if(edges, [&](const Edge& e) { return k.labels[e.u] != k.labels[e.v]; });
    return components_of(k.nodes(), edges);
  }
};

}  // namespace

std::vector<Edge> edges_of(const Diagonals& a, solver::Channels channels) {
  std::vector<Edge> edges;
  for (Index place = channels.begin; place < channels.end; ++place) {
    for (Index u = 0; u < a.layout.pixels(); ++u) {
      const Cost cost = a.costs[place][u];
      if (cost != 0) edges.push_back({u, u + a.layout.channels[place].distance, cost});
    }
  }
  return edges;
}

std::unique_ptr<solver::DiagonalSteps> serial_diagonals() {
  return std::make_unique<SerialDiagonals>();
}

}  // namespace lacut::reference
