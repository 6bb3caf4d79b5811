#include "support/hubs.hpp"

#include "graph/graph_data.hpp"

namespace lacut::test {

Graph star(Node leaves) {
  detail::GraphData data;
  data.nodes = leaves + 1;
  for (Node leaf = 1; leaf <= leaves; ++leaf) {
    data.add_edge(0, leaf, 1 + leaf % 7 / 7.0);
    if (leaf % 2 == 0) data.add_edge(leaf - 1, leaf, -1 - leaf % 5 / 5.0);
  }
  return std::move(data).finish();
}

Graph distant_stars(Node leaves_of_each) {
  detail::GraphData data;
  data.nodes = 4 + 2 * leaves_of_each;
  for (const auto& [u, v] : {std::pair(0, 2), {2, 3}, {3, 1}})
    data.add_edge(u, v, 2.0 * leaves_of_each);
  for (Node leaf = 4; leaf < data.nodes; leaf += 2) {
    data.add_edge(0, leaf, 1 + leaf % 7 / 7.0);
    data.add_edge(1, leaf + 1, 1 + leaf % 3 / 3.0);
    data.add_edge(leaf, leaf + 1, -1 - leaf % 5 / 5.0);
  }
  return std::move(data).finish();
}

}  // namespace lacut::test
