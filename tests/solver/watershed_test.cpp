#include <algorithm>
#include <numeric>
#include <valarray>

#include "api/image/segment.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

/// Kruskal's algorithm, which never joins two seeds. A tree with a seed has it as its root.
std::vector<Node> kruskal(const Graph& graph, std::span<const std::uint8_t> is_seed) {
  std::vector<Edge> edges = edges_of(graph);
  std::ranges::stable_sort(edges, std::greater{}, &Edge::cost);
  std::vector<Node> parents(graph.nodes());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](Node node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const Edge& edge : edges) {
    const Node u = root_of(edge.u);
    const Node v = root_of(edge.v);
    if (is_seed[u] && is_seed[v]) continue;
    parents[is_seed[u] ? v : u] = is_seed[u] ? u : v;
  }
  for (Node node = 0; node < graph.nodes(); ++node) parents[node] = root_of(node);
  return parents;
}

}  // namespace

TEST_CASE("the watershed is the maximum spanning forest of its seeds, for any threads") {
  constexpr Node kNodes = 12'000;
  std::vector<Edge> edges = edges_of(random_graph(kNodes, 20'000, Costs::Whole, 3));
  for (double cost = -9000; Edge & edge : edges) edge.cost = cost++;
  const Graph graph = graph_of(edges, kNodes);
  std::valarray<std::uint8_t> flags(kNodes);
  flags[std::slice(0, kNodes / 50, 50)] = 1;
  const std::span<const std::uint8_t> is_seed(&flags[0], kNodes);
  const std::vector<Node> expected = kruskal(graph, is_seed);
  const std::vector<Node> found =
      api::watershed({graph.u(), graph.v(), graph.costs()}, is_seed, GENERATE(1, 3));
  int wrong = 0;
  for (Node node = 0; node < kNodes; ++node) {
    const Node root = expected[node];
    wrong += static_cast<int>(is_seed[root]
                                  ? found[node] != root
                                  : expected[found[node]] != root || found[node] != found[root]);
  }
  CHECK(wrong == 0);
}

TEST_CASE("a plateau is parted along its middle") {
  const Graph path = graph_of({{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 1}});
  constexpr std::array<std::uint8_t, 6> kIsSeed{1, 0, 0, 0, 0, 1};
  CHECK(api::watershed({path.u(), path.v(), path.costs()}, kIsSeed, 1) ==
        std::vector<Node>{0, 0, 0, 5, 5, 5});
}

}  // namespace lacut::test
