#include "api/linked_nodes.hpp"

#include <algorithm>

#include "api/certificate.hpp"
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
    : whole_(whole), linked_(linked_nodes(whole)), graph_(subgraph(whole, linked_)) {}

std::vector<Node> LinkedNodes::labels_of_all(std::span<const Node> labels) const {
  std::vector<Node> all;
  la::cpu::reserve_on_huge_pages(all, whole_.nodes());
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
  add_isolated_until(whole_.nodes());
  return all;
}

detail::Evidence LinkedNodes::on_all_nodes(detail::Evidence evidence) const {
  const auto rename = [&](std::span<Node> nodes) {
    for (Node& node : nodes) node = linked_[node];
  };
  evidence.nodes.value = whole_.nodes();
  for (detail::Evidence::Pairs& moves : evidence.dominant_edges)
    std::ranges::for_each(moves.value, rename);
  for (detail::Evidence::Triangle& triangle : evidence.triangles.value) rename(triangle.nodes);
  return evidence;
}

Result LinkedNodes::solve(const Options& options) const {
  const double start = la::cpu::now();
  check_initial_labels(options, whole_.nodes());
  std::vector<Node> initial;
  if (!options.initial_labels.empty()) {
    for (const Node node : linked_) initial.push_back(options.initial_labels[node]);
  }
  Options on_part = options;
  on_part.initial_labels = initial;
  std::vector<Node> rows;
  if (options.steps.context) {
    on_part.steps.context = [&](const StepContext& context) {
      rows.resize(whole_.nodes(), la::kNone);
      for (std::size_t i = 0; i < linked_.size(); ++i) rows[linked_[i]] = context.labels[i];
      options.steps.context({context.level, context.scale, rows});
    };
  }
  std::optional<detail::Evidence> evidence;
  Result result = in_session(graph_, on_part, [&](Session& session) {
    Result found = session.solve(graph_);
    evidence = std::move(session.evidence());
    return found;
  });
  if (options.mode != Mode::D) {
    result.labels = labels_of_all(result.labels);
    result.clusters += whole_.nodes() - graph_.nodes();
  }
  if (evidence) certify(whole_, on_all_nodes(std::move(*evidence)), options.mode, result);
  result.seconds.solve = la::cpu::now() - start;
  return result;
}

}  // namespace lacut::api
