// A contraction rule of your own, from the building blocks: after message passing, join the pairs
// of clusters that are each other's best neighbour by cost per node.
#include <iostream>
#include <lacut/blocks.hpp>
#include <lacut/generate.hpp>
#include <numeric>

using lacut::Node;

static std::vector<Node> pair_up(const lacut::Graph& graph, const std::vector<double>& sizes) {
  std::vector<Node> partner(graph.nodes(), -1);
  std::vector<double> best(graph.nodes());
  for (std::size_t e = 0; e < graph.costs().size(); ++e) {
    const Node u = graph.u()[e];
    const Node v = graph.v()[e];
    const double score = graph.costs()[e] / (sizes[u] + sizes[v]);
    for (const auto& [node, other] : {std::pair(u, v), std::pair(v, u)}) {
      if (score <= best[node]) continue;
      best[node] = score;
      partner[node] = other;
    }
  }
  std::vector<Node> k(graph.nodes());
  for (Node node = 0, clusters = 0; node < graph.nodes(); ++node) {
    const Node other = partner[node];
    k[node] = other >= 0 && other < node && partner[other] == node ? k[other] : clusters++;
  }
  return k;
}

int main() try {
  const lacut::Graph input = lacut::generate(lacut::GraphKind::Grid2d, {.edges = 20'000});
  const auto messages = lacut::pass_messages(input, lacut::conflicted_cycles(input));

  lacut::Graph graph = messages.graph;
  std::vector<Node> labels(input.nodes());
  std::iota(labels.begin(), labels.end(), 0);
  for (Node before = 0; graph.nodes() != before;) {
    before = graph.nodes();
    std::vector<double> sizes(graph.nodes());
    for (const Node label : labels) ++sizes[label];
    const std::vector<Node> k = pair_up(graph, sizes);
    graph = lacut::contract(graph, k).graph;  // offdiag(Kᵀ A K)
    for (Node& label : labels) label = k[label];
  }
  std::cout << "objective " << lacut::evaluate(input, labels).objective << ", lower bound "
            << messages.lower_bound << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
