#include "io/formats/vertex_labels.hpp"

#include <numeric>
#include <set>
#include <unordered_map>

#include "lacut/la/disjoint_sets.hpp"

namespace lacut::io {
namespace {

Node node_at(const detail::GraphData& data, Node place) {
  return data.nodes_in_file_order.empty() ? place : data.nodes_in_file_order[place];
}

bool are_connected(const detail::GraphData& data, const std::vector<Node>& labels) {
  std::vector<Node> parents(data.nodes);
  std::iota(parents.begin(), parents.end(), 0);
  const la::DisjointSets sets{parents.data()};
  for (std::size_t e = 0; e < data.u.size(); ++e) {
    if (labels[data.u[e]] == labels[data.v[e]]) sets.unite(data.u[e], data.v[e]);
  }
  std::set<Node> seen;
  for (Node node = 0; node < data.nodes; ++node) {
    if (sets.find(node) == node && !seen.insert(labels[node]).second) return false;
  }
  return true;
}

}  // namespace

std::vector<Node> lone_vertices(const detail::GraphData& data) {
  std::vector<bool> has_edge(data.nodes);
  for (std::size_t e = 0; e < data.u.size(); ++e) has_edge[data.u[e]] = has_edge[data.v[e]] = true;
  std::vector<Node> places;
  for (Node place = 0; place < data.nodes; ++place) {
    if (!has_edge[node_at(data, place)]) places.push_back(place);
  }
  return places;
}

bool is_for_linked_vertices(const detail::GraphData& data, std::size_t labels) {
  return data.has_vertex_numbers && std::cmp_equal(labels + lone_vertices(data).size(), data.nodes);
}

std::vector<Node> from_file_order(const detail::GraphData& data, const std::vector<Node>& labels) {
  std::vector<Node> by_node(data.nodes);
  for (Node place = 0; place < data.nodes; ++place) by_node[node_at(data, place)] = labels[place];
  std::unordered_map<Node, Node> numbers;
  for (Node& label : by_node)
    label = numbers.try_emplace(label, static_cast<Node>(numbers.size())).first->second;
  return by_node;
}

std::vector<Node> in_node_order(const detail::GraphData& data, std::vector<Node> labels,
                                std::vector<std::string>& notes) {
  const bool lacks_lone_vertices = std::ssize(labels) < data.nodes;
  if (lacks_lone_vertices) {
    for (const Node place : lone_vertices(data)) labels.insert(labels.begin() + place, ~place);
  }
  if (lacks_lone_vertices || (data.has_vertex_numbers && !are_connected(data, labels) &&
                              are_connected(data, from_file_order(data, labels)))) {
    notes.emplace_back("the labels are taken in the order of the vertices' numbers");
    return from_file_order(data, labels);
  }
  if (!data.nodes_in_file_order.empty()) {
    notes.emplace_back(
        "the labels are taken in the order of the nodes' names, but the graph's file lists its "
        "rows in another order; if they follow that, write `node cluster` on each line");
  }
  return labels;
}

}  // namespace lacut::io
