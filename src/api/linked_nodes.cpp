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

}  // namespace

LinkedNodes::LinkedNodes(const Graph& whole)
    : all_nodes_(whole.nodes()), linked_(linked_nodes(whole)), graph_(subgraph(whole, linked_)) {}

std::vector<Node> LinkedNodes::labels_of_all(std::span<const Node> labels) const {
  std::vector<Node> all;
  la::cpu::reserve_on_huge_pages(all, all_nodes_);
  std::vector<Node> renamed;
  Node clusters = 0;
  const auto add_isolated_until = [&](Node end) {
    while (std::ssize(all) < end) all.push_back(clusters++);
  };
  for (std::size_t i = 0; i < linked_.size(); ++i) {
    add_isolated_until(linked_[i]);
    if (labels[i] == std::ssize(renamed)) renamed.push_back(clusters++);
    all.push_back(renamed[labels[i]]);
  }
  add_isolated_until(all_nodes_);
  return all;
}

Result LinkedNodes::solve(const Options& options) const {
  const double start = la::cpu::now();
  check_initial_labels(options, all_nodes_);
  std::vector<Node> initial;
  if (!options.initial_labels.empty()) {
    for (const Node node : linked_) initial.push_back(options.initial_labels[node]);
  }
  Options on_part = options;
  on_part.initial_labels = initial;
  Result result =
      in_session(graph_, on_part, [&](Session& session) { return session.solve(graph_); });
  if (options.mode != Mode::D) {
    result.labels = labels_of_all(result.labels);
    result.clusters += all_nodes_ - graph_.nodes();
  }
  result.seconds.solve = la::cpu::now() - start;
  return result;
}

}  // namespace lacut::api
