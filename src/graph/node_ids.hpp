// From the ids and names in an edge list to nodes 0 … n − 1.
#pragma once

#include <unordered_map>

#include "cpu/team.hpp"
#include "graph/graph_data.hpp"

namespace lacut::detail {

/// An id from 0 to 2³¹ − 1 is its own code. Other ids and names have the codes ~0, ~1, …
using NameCodes = std::unordered_map<std::string, Node>;

/// Replaces the codes in the edges by nodes, in the order of their ids or else of their names.
/// Returns the node of each of the codes ~0, ~1, …
std::vector<Node> number_nodes(const la::cpu::Team& team, const NameCodes& codes, GraphData& data);

/// Gives node i the name names[i], and renumbers the nodes in the order of their names. If a name
/// is empty or repeats, it returns that one and changes nothing.
std::optional<std::string> give_names(GraphData& data, const std::vector<std::string>& names);

}  // namespace lacut::detail
