// The choice of edges to contract.
#include <numeric>

#include "reference/eigen.hpp"
#include "reference/steps.hpp"
#include "solver/ranking.hpp"

namespace lacut::reference {
namespace {

Cost mean_attraction(const std::vector<Edge>& edges) {
  Cost total = 0;
  double count = 0;
  for (const Edge& edge : edges) {
    if (edge.cost <= 0) continue;
    total += edge.cost;
    ++count;
  }
  return count > 0 ? total / count : 0;
}

/// Kruskal's algorithm. Returns the forest's edges, the strongest first.
std::vector<Edge> spanning_forest(const Matrix& a, const solver::ForestRule& rule) {
  std::vector<Edge> edges = edges_of(a);
  std::erase_if(edges, [](const Edge& edge) { return edge.cost <= 0; });
  std::ranges::sort(edges, std::greater{}, [&](const Edge& edge) {
    return std::pair(solver::edge_rank(edge.u, edge.v, edge.cost, rule.seed, rule.blur), edge.u);
  });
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

}  // namespace

Partition PlainSteps::match(const Matrix& a, const solver::MatchRule& rule) {
  std::vector<Edge> edges = edges_of(a);
  const solver::Rank floor =
      solver::lowest_rank(std::max(rule.floor * mean_attraction(edges), 1.0));
  const auto rank = [&](const Edge& edge) {
    return solver::edge_rank(edge.u, edge.v, edge.cost, rule.seed, rule.blur);
  };
  std::erase_if(edges, [&](const Edge& edge) {
    const Partition* within = rule.within;
    return rank(edge) < floor ||
           (within != nullptr && within->labels[edge.u] != within->labels[edge.v]);
  });

  std::vector<Edge> matching;
  std::vector<bool> is_matched(a.rows());
  for (int round = 0; round < rule.rounds; ++round) {
    std::vector<solver::Rank> best(a.rows());
    for (const Edge& edge : edges) {
      best[edge.u] = std::max(best[edge.u], rank(edge));
      best[edge.v] = std::max(best[edge.v], rank(edge));
    }
    for (const Edge& edge : edges) {
      const int offers = int{rank(edge) == best[edge.u]} + int{rank(edge) == best[edge.v]};
      if (offers < (rule.joins_all_offers && round + 1 == rule.rounds ? 1 : 2)) continue;
      matching.push_back(edge);
      is_matched[edge.u] = is_matched[edge.v] = true;
    }
    std::erase_if(edges,
                  [&](const Edge& edge) { return is_matched[edge.u] || is_matched[edge.v]; });
  }
  return components_of(a.rows(), matching);
}

Partition PlainSteps::forest(const Matrix& a, const solver::ForestRule& rule) {
  const std::vector<Edge> forest = spanning_forest(a, rule);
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

Partition PlainSteps::connected_parts(const solver::Edges& edges, const Partition& k) {
  std::vector<Edge> inside;
  for (Index e = 0; e < edges.count; ++e) {
    const Edge edge{edges.rows[e], edges.columns[e], edges.values[e]};
    if (k.labels[edge.u] == k.labels[edge.v]) inside.push_back(edge);
  }
  return components_of(k.nodes(), inside);
}

}  // namespace lacut::reference
