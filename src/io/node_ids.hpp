// From the ids and names in an edge list to nodes 0 … n − 1.
#pragma once

#include <unordered_map>

#include "cpu/team.hpp"
#include "io/graph_data.hpp"

namespace lacut::io {

/// While a file is read, an id from 0 to 2³¹ − 1 is its own code. Any other id or name is kept
/// here, and has a negative one.
class NodeIds {
 public:
  Node code_of(const std::string& name);

  /// Replaces the codes in the edges by nodes, in the order of their ids or else of their names.
  void number_nodes(const la::cpu::Team& team, detail::GraphData& data) &&;

 private:
  std::unordered_map<std::string, Node> codes_;
  std::unordered_map<std::string, Node> untidy_;  ///< other spellings of those names
  bool has_legacy_names_ = false;
};

}  // namespace lacut::io
