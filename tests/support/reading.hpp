// Graphs from text, and back.
#pragma once

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

/// The edges by the nodes' names.
inline std::string spelled(const Graph& graph) {
  std::ostringstream out;
  for (const auto& [u, v, cost] : edges_of(graph)) {
    out << graph.name(u) << '~' << graph.name(v) << ':' << cost << ' ';
  }
  return out.str();
}

inline Graph parse(std::string_view content, const ReadOptions& options = {}) {
  return read_graph(Folder().write(content), options);
}

struct Case {
  std::string content;
  std::string expected;
};

}  // namespace lacut::test
