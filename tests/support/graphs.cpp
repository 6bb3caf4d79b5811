#include "support/graphs.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "support/catch.hpp"

namespace lacut::test {
namespace {

using Visit = std::function<void(const std::vector<Node>&)>;

void try_all_labels(Node nodes, std::vector<Node>& labels, Node clusters, const Visit& visit) {
  if (std::ssize(labels) == nodes) {
    visit(labels);
    return;
  }
  for (Node label = 0; label <= clusters; ++label) {
    labels.push_back(label);
    try_all_labels(nodes, labels, std::max(clusters, label + 1), visit);
    labels.pop_back();
  }
}

}  // namespace

Graph graph_of(const std::vector<Edge>& edges, std::optional<std::int64_t> nodes) {
  std::vector<Node> u;
  std::vector<Node> v;
  std::vector<double> costs;
  for (const Edge& edge : edges) {
    u.push_back(edge.u);
    v.push_back(edge.v);
    costs.push_back(edge.cost);
  }
  return Graph::from_edges(u, v, costs, nodes);
}

std::vector<Edge> edges_of(const Graph& graph) {
  std::vector<Edge> edges;
  for (std::size_t e = 0; e < graph.costs().size(); ++e) {
    edges.push_back({graph.u()[e], graph.v()[e], graph.costs()[e]});
  }
  return edges;
}

Graph random_graph(Node nodes, int edges, Costs costs, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  std::vector<Edge> list;
  for (int e = 0; e < edges; ++e) {
    Edge edge{below(nodes), below(nodes), below(11) - 4.0};
    if (costs != Costs::Whole) edge.cost += below(1000) / 1000.0 - 0.5;
    // Nodes of one residue may be linked, and those of two kept apart.
    const bool alike = edge.u % 3 == edge.v % 3;
    if (costs >= Costs::WithCannotLinks && !alike && below(8) == 0) edge.cost = -kInf;
    if (costs == Costs::WithConstraints && alike && below(8) == 0) edge.cost = kInf;
    list.push_back(edge);
  }
  return graph_of(list, nodes);
}

Graph complete_graph(Node nodes, Costs costs, std::uint32_t seed) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  std::vector<Edge> edges;
  for (Node u = 0; u < nodes; ++u) {
    for (Node v = 0; v < u; ++v) {
      double cost = below(2) == 0 ? 3 : -3;
      cost += costs == Costs::Whole ? below(3) - 1 : below(1000) / 1000.0 - 0.5;
      if (costs >= Costs::WithCannotLinks && u % 3 != v % 3 && below(12) == 0) cost = -kInf;
      if (costs == Costs::WithConstraints && u % 3 == v % 3 && below(12) == 0) cost = kInf;
      edges.push_back({u, v, cost});
    }
  }
  return graph_of(edges, nodes);
}

Graph with_lifted(const Graph& base, const Graph& lifted) {
  return base.with_lifted_edges(lifted.u(), lifted.v(), lifted.costs());
}

Graph shuffled(const Graph& graph, std::uint32_t seed) {
  std::mt19937 random(seed);
  std::vector<Edge> edges = edges_of(graph);
  std::shuffle(edges.begin(), edges.end(), random);
  for (Edge& edge : edges) {
    if (random() % 2 == 0) std::swap(edge.u, edge.v);
  }
  return graph_of(edges, graph.nodes());
}

void for_each_clustering(Node nodes, const Visit& visit) {
  std::vector<Node> labels;
  try_all_labels(nodes, labels, 0, visit);
}

double brute_force_optimum(const Graph& graph) {
  double best = kInf;
  for_each_clustering(graph.nodes(), [&](const std::vector<Node>& labels) {
    const Evaluation evaluation = evaluate(graph, labels);
    const bool is_better = evaluation.broken_constraints == 0 && evaluation.objective < best;
    if (is_better && (graph.lifted_edges() == 0 || is_canonical(graph, labels)))
      best = evaluation.objective;
  });
  return best;
}

bool is_canonical(const Graph& graph, const std::vector<Node>& labels) {
  std::vector<Node> first(graph.nodes());
  std::iota(first.begin(), first.end(), 0);
  std::vector<Edge> edges = edges_of(graph);
  edges.resize(edges.size() - graph.lifted_edges());
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [u, v, cost] : edges) {
      if (labels[u] != labels[v] || first[u] == first[v]) continue;
      first[u] = first[v] = std::min(first[u], first[v]);
      changed = true;
    }
  }
  Node clusters = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (first[node] == node && labels[node] != clusters++) return false;
  }
  return true;
}

void require_valid(const Graph& graph, const Result& result) {
  const Evaluation evaluation = evaluate(graph, result.labels);
  REQUIRE(evaluation.objective == Approx(result.objective).margin(1e-12));
  REQUIRE(evaluation.clusters == result.clusters);
  REQUIRE(evaluation.broken_constraints == 0);
  REQUIRE(is_canonical(graph, result.labels));
  REQUIRE(result.lower_bound <= result.objective);
}

std::vector<Backend> usable_backends() {
  std::vector<Backend> usable;
  for (const BackendInfo& info : backends()) {
    if (info.usable) usable.push_back(info.backend);
  }
  return usable;
}

}  // namespace lacut::test
