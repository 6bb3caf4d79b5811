#include <algorithm>
#include <cmath>

#include "cpu/workspace.hpp"
#include "graph/all_pairs.hpp"
#include "graph/limits.hpp"
#include "graph/message.hpp"
#include "graph/square.hpp"

namespace lacut {
namespace detail {

void check_node_count(std::int64_t nodes) {
  if (nodes < 0 || nodes > kMostNodes) {
    throw InvalidInput(text("a graph has 0 to ", kMostNodes, " nodes, not ", nodes));
  }
}

void check_edge_count(std::int64_t edges) {
  if (edges < 0 || edges > kMostEdges) {
    throw InvalidInput(text("a graph has 0 to ", kMostEdges, " edges, not ", edges));
  }
}

void check_label_count(const Graph& graph, std::span<const Node> labels) {
  if (std::ssize(labels) != graph.nodes()) {
    throw InvalidInput(text("there are ", labels.size(), " labels for ", graph.nodes(), " nodes"));
  }
}

const GraphData& shown_edges(const Graph& graph) {
  const GraphData& data = GraphData::of(graph);
  return data.formed ? GraphData::of(with_explicit_edges(graph)) : data;
}

std::string hint_without_repulsion(const Graph& graph) {
  if (GraphData::of(graph).absent) return "";
  const std::span<const double> costs = graph.costs();
  if (costs.empty() || std::ranges::any_of(costs, [](double cost) { return cost < 0; })) return "";
  return kHintWithoutRepulsion;
}

void GraphData::reserve(std::size_t edges) {
  const auto grow = [edges](auto& array) {
    if (array.capacity() >= edges) return;
    std::remove_reference_t<decltype(array)> larger;
    la::cpu::reserve_on_huge_pages(larger, std::max(edges, array.size() + array.size() / 2));
    larger.assign(array.begin(), array.end());
    array = std::move(larger);
  };
  grow(u);
  grow(v);
  grow(costs);
}

void GraphData::resize(const la::cpu::Team& team, std::size_t edges) {
  const auto renew = [&](auto& array) {
    array = std::remove_reference_t<decltype(array)>();
    la::cpu::reserve_on_huge_pages(array, edges);
    la::cpu::touch_pages(team, array.data(), edges * sizeof array[0]);
  };
  renew(u);
  renew(v);
  renew(costs);
  constexpr la::Index kArrays = 3;
  team.run(la::cpu::Chunking(kArrays, 1), [&](const la::cpu::Chunk& array) {
    array.number == 0 ? costs.resize(edges) : (array.number == 1 ? u : v).resize(edges);
  });
}

void GraphData::add_edge(Node from, Node to, double cost) {
  check_edge_count(std::ssize(costs) + 1);
  u.push_back(from);
  v.push_back(to);
  costs.push_back(cost);
}

void check_lengths(std::size_t u, std::size_t v, std::size_t costs) {
  if (u != costs || v != costs)
    throw InvalidInput(
        text("u, v and costs must have one length, but have ", u, ", ", v, " and ", costs));
  check_edge_count(static_cast<std::int64_t>(costs));
}

Node checked_node_count(const la::Coordinates& edges, std::optional<std::int64_t> nodes) {
  if (nodes) check_node_count(*nodes);
  const std::int64_t limit = nodes.value_or(kMostNodes);
  Node last = -1;
  for (la::Index e = 0; e < edges.count; ++e) {
    const auto [u, v, cost] = edges[e];
    last = std::max({last, u, v});
    if (u < 0 || v < 0 || last >= limit) {
      throw InvalidInput(text("edge ", e, " joins the nodes ", u, " and ", v,
                              ", but nodes run from 0 to ", limit - 1));
    }
    if (!(std::fabs(cost) <= kLargestCost) && !std::isinf(cost)) {
      throw InvalidInput(text("costs[", e, "] is ", cost,
                              ", but a cost is a number up to 1e290 in size, inf or -inf"));
    }
  }
  return static_cast<Node>(nodes.value_or(last + 1));
}

GraphData checked_edges(std::vector<Node> u, std::vector<Node> v, std::vector<double> costs,
                        std::optional<std::int64_t> nodes) {
  check_lengths(u.size(), v.size(), costs.size());
  GraphData data;
  data.nodes = checked_node_count(
      {0, static_cast<la::Index>(costs.size()), u.data(), v.data(), costs.data()}, nodes);
  data.u = std::move(u);
  data.v = std::move(v);
  data.costs = std::move(costs);
  return data;
}

}  // namespace detail

Graph::Graph(std::vector<Node> u, std::vector<Node> v, std::vector<double> costs,
             std::optional<std::int64_t> nodes)
    : Graph(detail::checked_edges(std::move(u), std::move(v), std::move(costs), nodes).finish()) {}

Graph Graph::from_rows(const std::vector<Node>& offsets, const std::vector<Node>& columns,
                       const std::vector<double>& values) {
  return detail::graph_of_rows({offsets, columns, values}, true, 0);
}

Graph Graph::with_lifted(const Graph& lifted) const {
  if (data_->formed) return detail::with_explicit_edges(*this).with_lifted(lifted);
  if (data_->absent)
    throw InvalidInput("lifted edges cannot be combined with a cost for absent pairs");
  detail::check_edge_count(std::ssize(costs()) + std::ssize(lifted.costs()));
  detail::GraphData data = *data_;
  data.u.insert(data.u.end(), lifted.u().begin(), lifted.u().end());
  data.v.insert(data.v.end(), lifted.v().begin(), lifted.v().end());
  data.costs.insert(data.costs.end(), lifted.costs().begin(), lifted.costs().end());
  data.lifted += lifted.costs().size();
  return std::move(data).finish();
}

std::int64_t Graph::lifted_edges() const {
  return static_cast<std::int64_t>(data_->lifted);
}

Node Graph::nodes() const {
  return data_->nodes;
}

std::span<const Node> Graph::u() const {
  return detail::shown_edges(*this).u;
}

std::span<const Node> Graph::v() const {
  return detail::shown_edges(*this).v;
}

std::span<const double> Graph::costs() const {
  return detail::shown_edges(*this).costs;
}

std::string Graph::name(Node node) const {
  if (node < 0 || node >= nodes()) throw InvalidInput(text("there is no node ", node));
  return data_->names.empty() ? std::to_string(data_->id(node)) : data_->names[node];
}

const std::string& Graph::read_as() const {
  return data_->read_as;
}

const std::vector<std::string>& Graph::warnings() const {
  return data_->warnings;
}

const std::vector<std::string>& Graph::notes() const {
  return data_->notes;
}

}  // namespace lacut
