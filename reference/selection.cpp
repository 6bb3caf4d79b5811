// The choice of edges to contract.
#include <numeric>

#include "reference/eigen.hpp"
#include "reference/steps.hpp"
#include "solver/interfaces/ranking.hpp"

namespace lacut::reference {
namespace {

using solver::Ranking;

solver::Rank rank_of(const Edge& edge, const Ranking& ranking) {
  return solver::edge_rank({edge.u, edge.v, edge.cost}, ranking);
}

/// The edges that are the strongest at `ends` of their ends or more.
std::vector<Edge> chosen_edges(Index nodes, std::vector<Edge> edges, const Ranking& ranking,
                               int ends) {
  std::vector<solver::Rank> best(nodes);
  for (const Edge& edge : edges) {
    best[edge.u] = std::max(best[edge.u], rank_of(edge, ranking));
    best[edge.v] = std::max(best[edge.v], rank_of(edge, ranking));
  }
  std::erase_if(edges, [&](const Edge& edge) {
    const solver::Rank rank = rank_of(edge, ranking);
    return int{rank == best[edge.u]} + int{rank == best[edge.v]} < ends;
  });
  return edges;
}

/// Kruskal's algorithm. Returns the forest's edges, the strongest first.
std::vector<Edge> spanning_forest(const Matrix& a, const Ranking& ranking) {
  std::vector<Edge> edges = edges_of(a);
  std::erase_if(edges, [](const Edge& edge) { return edge.cost <= 0; });
  std::ranges::sort(edges, std::greater{},
                    [&](const Edge& edge) { return std::pair(rank_of(edge, ranking), edge.u); });
  std::vector<Index> parent(a.rows());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Index node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  std::vector<Edge> forest;
  for (const Edge& edge : edges) {
    if (root(edge.u) == root(edge.v)) continue;
    parent[root(edge.u)] = root(edge.v);
    forest.push_back(edge);
  }
  return forest;
}

struct TreeNode {
  Index root = kNone;
  Index parent = kNone;
  Index edge_to_parent = kNone;
  Index depth = 0;
};

std::vector<TreeNode> hang_trees(Index nodes, const std::vector<Edge>& forest) {
  std::vector<std::vector<Index>> edges_at(nodes);
  for (Index e = 0; e < std::ssize(forest); ++e) {
    edges_at[forest[e].u].push_back(e);
    edges_at[forest[e].v].push_back(e);
  }
  std::vector<TreeNode> tree(nodes);
  for (Index root = 0; root < nodes; ++root) {
    if (tree[root].root != kNone) continue;
    tree[root].root = root;
    for (std::vector<Index> stack{root}; !stack.empty();) {
      const Index node = stack.back();
      stack.pop_back();
      for (const Index e : edges_at[node]) {
        const Index child = forest[e].u == node ? forest[e].v : forest[e].u;
        if (tree[child].root != kNone) continue;
        tree[child] = {root, node, e, tree[node].depth + 1};
        stack.push_back(child);
      }
    }
  }
  return tree;
}

class SerialSelection final : public solver::SelectionSteps {
 public:
  Partition match(const Matrix& a, const solver::MatchRule& rule) override {
    const solver::Rank floor = solver::lowest_rank(std::max(rule.floor * mean_attraction(a), 1.0));
    std::vector<Edge> edges = edges_of(a);
    std::erase_if(edges, [&](const Edge& edge) { return rank_of(edge, rule.ranking) < floor; });
    std::vector<Edge> matching;
    std::vector<bool> is_matched(a.rows());
    for (int round = 0; round < rule.rounds && !edges.empty(); ++round) {
      for (const Edge& edge : chosen_edges(a.rows(), edges, rule.ranking, 2)) {
        matching.push_back(edge);
        is_matched[edge.u] = is_matched[edge.v] = true;
      }
      std::erase_if(edges,
                    [&](const Edge& edge) { return is_matched[edge.u] || is_matched[edge.v]; });
    }
    return components_of(a.rows(), matching);
  }

  Partition join_strongest(const Matrix& a, const Partition& within,
                           const Ranking& ranking) override {
    std::vector<Edge> edges = edges_of(a);
    std::erase_if(edges, [&](const Edge& edge) {
      return edge.cost <= 0 || within.labels[edge.u] != within.labels[edge.v];
    });
    return components_of(a.rows(), chosen_edges(a.rows(), edges, ranking, 1));
  }

  Partition forest(const Matrix& a, const Ranking& ranking) override {
    const std::vector<Edge> forest = spanning_forest(a, ranking);
    const std::vector<TreeNode> tree = hang_trees(a.rows(), forest);
    std::vector<bool> is_removed(forest.size());
    for (auto [u, v, cost] : edges_of(a)) {
      if (cost >= 0 || tree[u].root != tree[v].root) continue;
      Index weakest = 0;
      while (u != v) {
        Index& deeper = tree[u].depth > tree[v].depth ? u : v;
        weakest = std::max(weakest, tree[deeper].edge_to_parent);
        deeper = tree[deeper].parent;
      }
      is_removed[weakest] = true;
    }
    std::vector<Edge> kept;
    for (std::size_t e = 0; e < forest.size(); ++e) {
      if (!is_removed[e]) kept.push_back(forest[e]);
    }
    return components_of(a.rows(), kept);
  }

  Partition dominant_edges(const Matrix& a) override {
    std::vector<Edge> dominant;
    for (std::vector<Edge>& edges : neighbours_of(a)) {
      Cost total = 0;
      for (const Edge& edge : edges) total += std::fabs(edge.cost);
      std::ranges::sort(edges, {}, &Edge::v);
      const auto first = std::ranges::find_if(
          edges, [&](const Edge& edge) { return edge.cost > 0 && edge.cost >= total - edge.cost; });
      if (first != edges.end()) dominant.push_back(*first);
    }
    return components_of(a.rows(), dominant);
  }

  Matrix mask_attraction(const Matrix& a, const Matrix& pattern) override {
    const Sparse mask = to_eigen(pattern);
    std::vector<Edge> edges = edges_of(a);
    for (auto& [u, v, cost] : edges) cost = mask.coeff(u, v) > 0 ? cost : std::min(cost, 0.0);
    return from_edges(a.rows(), edges);
  }

  Cost mean_attraction(const Matrix& a) override {
    Cost total = 0;
    double count = 0;
    for (const Edge& edge : edges_of(a)) {
      if (edge.cost <= 0) continue;
      total += edge.cost;
      ++count;
    }
    return count > 0 ? total / count : 0;
  }
};

}  // namespace

std::unique_ptr<solver::SelectionSteps> serial_selection() {
  return std::make_unique<SerialSelection>();
}

}  // namespace lacut::reference
