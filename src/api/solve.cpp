#include <cmath>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "api/absent.hpp"
#include "api/linked_nodes.hpp"
#include "api/session.hpp"
#include "graph/all_pairs.hpp"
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

/// Gives the same labels as the same edges on the host do.
Result solve_through_host(const DeviceEdges& edges, Node* labels, const Options& options,
                          solver::Engine& engine) {
  const auto download = [&]<class T>(const T* array) {
    std::vector<T> copy(edges.count);
    if (!copy.empty())
      engine.memory().copy(copy.data(), array, sizeof(T) * copy.size(), la::Transfer::Download);
    return copy;
  };
  Result result = solve(
      Graph(download(edges.u), download(edges.v), download(edges.costs), edges.nodes), options);
  const std::vector<Node> found = std::exchange(result.labels, {});
  if (!found.empty())
    engine.memory().copy(labels, found.data(), sizeof(Node) * found.size(), la::Transfer::Upload);
  engine.synchronize();
  return result;
}

}  // namespace

Result solve(const Graph& graph, const Options& options) {
  if (detail::GraphData::of(graph).absent) return api::solve_all_pairs(graph, options);
  if (api::is_mostly_isolated(graph.nodes(), std::ssize(graph.costs()))) {
    return api::with_public_errors([&] { return api::LinkedNodes(graph).solve(options); });
  }
  return api::in_session(graph, options,
                         [&](api::Session& session) { return session.solve(graph); });
}

Result solve(const DeviceEdges& edges, Node* labels, const Options& options) {
  detail::check_node_count(edges.nodes);
  detail::check_edge_count(edges.count);
  if (options.backend != Backend::Auto && options.backend != Backend::Cuda) {
    throw InvalidInput("arrays on the device need the back end cuda");
  }
  Options on_device = options;
  on_device.backend = Backend::Cuda;
  return api::with_public_errors([&] {
    api::Session session(on_device, edges.count);
    const auto require_on_device = [&](std::string_view name, const void* array, bool is_used) {
      if (!is_used || session.engine().adopt(array)) return;
      throw InvalidInput(text(name, " does not lie in the memory of device ", options.device));
    };
    require_on_device("u", edges.u, edges.count > 0);
    require_on_device("v", edges.v, edges.count > 0);
    require_on_device("costs", edges.costs, edges.count > 0);
    require_on_device("labels", labels, edges.nodes > 0 && options.mode != Mode::D);
    if (api::is_mostly_isolated(edges.nodes, edges.count)) {
      return solve_through_host(edges, labels, on_device, session.engine());
    }

    solver::Solution solution = session.solve(
        {{edges.nodes, static_cast<la::Index>(edges.count), edges.u, edges.v, edges.costs},
         [](la::Index node) { return std::to_string(node); }});
    const la::Array<Node>& found = solution.clustering.labels;
    if (!found.empty()) {
      session.engine().memory().copy(labels, found.data(), sizeof(Node) * found.size(),
                                     la::Transfer::Within);
    }
    session.engine().synchronize();
    return std::move(solution.result);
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
  evaluation.quality = pairs.quality(evaluation.objective);
  if (data.formed) evaluation.cut_edges = cut_pairs(labels);
  return evaluation;
}

std::string_view version() {
  return LACUT_VERSION;
}

}  // namespace lacut
