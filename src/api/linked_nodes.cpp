#include "api/linked_nodes.hpp"

#include <algorithm>

#include "api/session.hpp"
#include "cpu/workspace.hpp"
#include "graph/graph_data.hpp"

namespace lacut::api {
namespace {

std::vector<Node> linked_nodes(const Graph& graph) {
  std::vector<Node> nodes(graph.u().begin(), graph.u().end());
  nodes.insert(nodes.end(), graph.v().begin(), graph.v().end());
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

/// Its nodes keep their names, for messages.
Graph subgraph(const Graph& graph, const std::vector<Node>& nodes) {
  const detail::GraphData& whole = detail::GraphData::of(graph);
  const auto place_of = [&](Node node) {
    return static_cast<Node>(std::ranges::lower_bound(nodes, node) - nodes.begin());
  };
  detail::GraphData part;
  part.nodes = static_cast<Node>(nodes.size());
  part.lifted = whole.lifted;
  for (std::size_t e = 0; e < whole.costs.size(); ++e) {
    part.add_edge(place_of(whole.u[e]), place_of(whole.v[e]), whole.costs[e]);
  }
  for (const Node node : nodes) {
    part.ids.push_back(whole.id(node));
    if (!whole.names.empty()) part.names.push_back(whole.names[node]);
  }
  return std::move(part).finish();
}

/// Clusters stay numbered by their first node.
void label_all_nodes(Result& result, const std::vector<Node>& linked, Node nodes) {
  std::vector<Node> labels;
  la::cpu::reserve_on_huge_pages(labels, nodes);
  std::vector<Node> renamed;
  Node clusters = 0;
  const auto add_isolated_until = [&](Node end) {
    while (std::ssize(labels) < end) labels.push_back(clusters++);
  };
  for (std::size_t i = 0; i < linked.size(); ++i) {
    add_isolated_until(linked[i]);
    if (result.labels[i] == std::ssize(renamed)) renamed.push_back(clusters++);
    labels.push_back(renamed[result.labels[i]]);
  }
  add_isolated_until(nodes);
  result.labels = std::move(labels);
  result.clusters = clusters;
}

}  // namespace

Result solve_linked_nodes(const Graph& graph, const Options& options) {
  const auto start = std::chrono::steady_clock::now();
  check_options(options);
  check_initial_labels(options, graph.nodes());
  const std::vector<Node> linked = linked_nodes(graph);
  std::vector<Node> initial;
  if (!options.initial_labels.empty()) {
    for (const Node node : linked) initial.push_back(options.initial_labels[node]);
  }
  Options on_part = options;
  on_part.initial_labels = initial;
  const Graph part = subgraph(graph, linked);
  Result result = in_session(part, on_part, [&](Session& session) { return session.solve(part); });
  if (options.mode != Mode::D) label_all_nodes(result, linked, graph.nodes());
  result.seconds.solve =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace lacut::api
