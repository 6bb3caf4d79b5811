#include "solver/exact/instance.hpp"

#include <numeric>

#include "lacut/la/disjoint_sets.hpp"

namespace lacut::solver::exact {

Instance::Instance(Index nodes, std::vector<Edge> edges) {
  for (Edge& edge : edges) edge = {std::min(edge.u, edge.v), std::max(edge.u, edge.v), edge.cost};
  std::ranges::sort(edges, {}, [](const Edge& edge) { return std::pair(edge.u, edge.v); });
  for (const Edge& edge : edges) {
    if (edge.u == edge.v) continue;
    if (!edges_.empty() && edges_.back().u == edge.u && edges_.back().v == edge.v) {
      edges_.back().cost += edge.cost;
      continue;
    }
    edges_.push_back(edge);
  }
  arcs_ = {nodes, edge_count(), [&](Index e) {
             return la::keep_if(true, la::Position{edges_[e].u, edges_[e].v});
           }};
}

Instance Instance::of(const Matrix& a) {
  std::vector<Edge> edges;
  for (Index u = 0; u < a.rows(); ++u) {
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
      if (u < a.columns[e]) edges.push_back({u, a.columns[e], a.values[e]});
    }
  }
  return {a.rows(), std::move(edges)};
}

Index Instance::edge_between(Index u, Index v) const {
  const std::span<const Arc> arcs = arcs_at(u);
  if (std::ssize(arcs) == nodes() - 1 && u != v) return arcs[v < u ? v : v - 1].edge;
  const auto arc = std::ranges::lower_bound(arcs, v, {}, &Arc::head);
  return arc != arcs.end() && arc->head == v ? arc->edge : kNone;
}

Cost Instance::objective(const Labels& labels) const {
  Cost total = 0;
  for (const auto& [u, v, cost] : edges_) {
    const bool is_cut = labels[u] != labels[v];
    if (cost == kCannotLink && !is_cut) return la::kInfinity;
    if (cost != kCannotLink && is_cut) total += cost;
  }
  return total;
}

Cost Instance::repulsion() const {
  Cost total = 0;
  for (const Edge& edge : edges_) total += edge.cost == kCannotLink ? 0 : std::min(edge.cost, 0.0);
  return total;
}

Cost Instance::weight() const {
  Cost total = 0;
  for (const Edge& edge : edges_) total += edge.cost == kCannotLink ? 0 : std::fabs(edge.cost);
  return total;
}

Matrix Instance::matrix() const {
  return arcs_.matrix([&](Index edge) { return edges_[edge].cost; });
}

Labels Instance::components(const std::function<bool(Index)>& keep) const {
  Labels labels(nodes());
  std::iota(labels.begin(), labels.end(), 0);
  const la::DisjointSets sets{labels.data()};
  for (Index e = 0; e < edge_count(); ++e) {
    if (keep(e)) sets.unite(edges_[e].u, edges_[e].v);
  }
  for (Index node = 0; node < nodes(); ++node) labels[node] = sets.find(node);
  renumber(labels);
  return labels;
}

std::vector<Part> independent_parts(const Instance& whole) {
  Labels component = whole.components([&](Index e) { return whole.edges()[e].cost > 0; });
  std::vector<std::vector<Index>> members(renumber(component));
  std::vector<Index> place(whole.nodes());
  for (Index node = 0; node < whole.nodes(); ++node) {
    place[node] = static_cast<Index>(members[component[node]].size());
    members[component[node]].push_back(node);
  }
  std::vector<std::vector<Edge>> inside(members.size());
  for (const auto& [u, v, cost] : whole.edges()) {
    if (component[u] == component[v]) inside[component[u]].push_back({place[u], place[v], cost});
  }
  std::vector<Part> parts;
  for (std::size_t c = 0; c < members.size(); ++c) {
    if (inside[c].empty()) continue;
    Instance instance(static_cast<Index>(members[c].size()), std::move(inside[c]));
    parts.push_back({std::move(instance), std::move(members[c])});
  }
  std::ranges::stable_sort(parts, {}, [](const Part& part) { return part.instance.edge_count(); });
  return parts;
}

}  // namespace lacut::solver::exact
