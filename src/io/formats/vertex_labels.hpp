// Labels for a graph whose file lists the nodes in another order than their names have.
#pragma once

#include "graph/graph_data.hpp"

namespace lacut::io {

/// The places in the file of the nodes without an edge.
std::vector<Node> lone_vertices(const detail::GraphData& data);

/// Whether so many labels are one for each vertex of a network that has an edge.
bool is_for_linked_vertices(const detail::GraphData& data, std::size_t labels);

/// From a label for each place in the file to one for each node, numbered by first node.
std::vector<Node> from_file_order(const detail::GraphData& data, const std::vector<Node>& labels);

/// Labels without their nodes follow the nodes' order, with a note if the file has another. Those
/// of a network follow its vertices if only then their clusters are connected, as a solve's are.
std::vector<Node> in_node_order(const detail::GraphData& data, std::vector<Node> labels,
                                std::vector<std::string>& notes);

}  // namespace lacut::io
