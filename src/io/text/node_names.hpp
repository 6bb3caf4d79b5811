// The names of nodes, as a file spells them.
#pragma once

#include "graph/node_ids.hpp"

namespace lacut::io {

class NodeNames {
 public:
  /// The same for all spellings of a name (see tidy_name).
  Node code_of(const std::string& name);

  /// Replaces the codes in the edges by nodes.
  void number_nodes(const la::cpu::Team& team, detail::GraphData& data) const;

 private:
  detail::NameCodes codes_;
  detail::NameCodes untidy_;  ///< other spellings of those names
  bool has_legacy_names_ = false;
};

/// The node with this name or id.
std::optional<Node> find_node(const detail::GraphData& data, std::string_view field);

}  // namespace lacut::io
