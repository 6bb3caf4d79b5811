#include <cmath>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "api/certificate.hpp"
#include "api/linked_nodes.hpp"
#include "api/session.hpp"
#include "graph/all_pairs.hpp"
#include "graph/edge_view.hpp"
#include "graph/message.hpp"
#include "lacut/la/disjoint_sets.hpp"
#include "lacut/la/precise_sum.hpp"

namespace lacut {
namespace {

Node disconnected_clusters(const detail::GraphData& data, std::span<const Node> labels) {
  std::vector<Node> parents(data.nodes);
  std::iota(parents.begin(), parents.end(), 0);
  const la::DisjointSets parts{parents.data()};
  for (std::size_t e = 0; e < data.base_edges(); ++e) {
    if (labels[data.u[e]] == labels[data.v[e]]) parts.unite(data.u[e], data.v[e]);
  }
  std::unordered_map<Node, Node> parts_in;
  Node count = 0;
  for (Node node = 0; node < data.nodes; ++node) {
    if (parents[node] == node && ++parts_in[labels[node]] == 2) ++count;
  }
  return count;
}

std::int64_t cut_pairs(std::span<const Node> labels) {
  std::unordered_map<Node, std::int64_t> members;
  std::int64_t count = 0;
  for (std::int64_t before = 0; const Node label : labels) count += before++ - members[label]++;
  return count;
}

}  // namespace

Result solve(const Graph& graph, const Options& options) {
  const std::int64_t edges = api::edges_to_solve(graph, options.mode);
  if (!detail::GraphData::of(graph).absent && api::is_mostly_isolated(graph.nodes(), edges)) {
    return api::with_public_errors([&] { return api::LinkedNodes(graph).solve(options); });
  }
  return api::in_session(edges, options, [&](api::Session& session) {
    Result result = session.solve(graph);
    if (auto& evidence = session.evidence())
      api::certify(graph, std::move(*evidence), options.mode, result);
    return result;
  });
}

Result solve(const EdgeView& edges, const Options& options) {
  const la::Coordinates viewed = detail::ViewedEdges::of(edges);
  if (options.certificate || api::is_mostly_isolated(viewed.dimension, viewed.count))
    return solve(api::with_public_errors([&] { return edges.graph(); }), options);
  return api::in_session(viewed.count, options, [&](api::Session& session) {
    const solver::LoadedEdges loaded(session.engine().memory(), viewed);
    return session.with_labels(
        session.solve({loaded.view(), [](Node node) { return std::to_string(node); }}));
  });
}

Evaluation evaluate(const Graph& graph, std::span<const Node> labels) {
  detail::check_label_count(graph, labels);
  Evaluation evaluation;
  la::PreciseSum objective;
  const detail::GraphData& data = detail::GraphData::of(graph);
  for (std::size_t e = 0; e < data.costs.size(); ++e) {
    if (data.u[e] == data.v[e]) continue;
    const double cost = data.costs[e];
    const bool is_cut = labels[data.u[e]] != labels[data.v[e]];
    evaluation.cut_edges += is_cut ? 1 : 0;
    if (std::isinf(cost)) {
      evaluation.broken_constraints += is_cut == (cost > 0) ? 1 : 0;
    } else if (is_cut) {
      objective += cost;
    }
  }
  evaluation.objective = objective.value();
  evaluation.clusters =
      static_cast<Node>(std::unordered_set<Node>(labels.begin(), labels.end()).size());
  if (data.lifted > 0) evaluation.disconnected_clusters = disconnected_clusters(data, labels);
  if (!data.absent) return evaluation;
  const detail::AllPairs pairs(data, 0);
  evaluation.objective = pairs.objective(labels);
  evaluation.quality = pairs.quality(pairs.gain(labels, evaluation.objective));
  if (data.formed) evaluation.cut_edges = cut_pairs(labels);
  return evaluation;
}

std::string_view version() {
  return LACUT_VERSION;
}

}  // namespace lacut
