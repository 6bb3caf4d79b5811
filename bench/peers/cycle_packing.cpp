// Iterated cycle packing: for each length from 3 up, every repulsive edge packs shortest paths
// until it has none. The search is breadth-first from both ends, as the solver's is.
#include <numeric>

#include "graph/graph_data.hpp"
#include "lacut/la/algorithms.hpp"
#include "lacut/la/disjoint_sets.hpp"
#include "peers.hpp"
#include "solver/host/adjacency.hpp"

namespace lacut::peers {
namespace {

constexpr double kSmallestCost = 1e-9;

class CyclePacker {
 public:
  explicit CyclePacker(const Graph& graph)
      : edges_(detail::GraphData::of(graph)), visits_(graph.nodes()) {}

  double bound() && {
    double bound = 0;
    for (Node e = 0; e < std::ssize(edges_.costs); ++e) {
      bound += std::min(edges_.costs[e], 0.0);
      if (edges_.costs[e] < 0) demands_.push_back(e);
    }
    for (Node hops = 2; prune(); ++hops) {
      for (const Node demand : demands_) {
        while (edges_.costs[demand] <= -kSmallestCost && find_path(demand, hops))
          bound += pack(demand);
      }
    }
    return bound;
  }

 private:
  struct Visit {
    std::uint32_t mark = 0;  ///< the search and the side that reached the node
    Node parent = la::kNone;
    Node edge = la::kNone;
  };
  struct Side {
    std::vector<Node> frontier;
    std::size_t arcs = 0;
    std::uint32_t mark = 0;
  };

  bool attracts(Node edge) const { return edges_.costs[edge] >= kSmallestCost; }

  /// Returns whether any demand may still have a path.
  bool prune() {
    std::vector<Node> parents(edges_.nodes);
    std::iota(parents.begin(), parents.end(), 0);
    const la::DisjointSets parts{parents.data()};
    const auto count = static_cast<Node>(edges_.costs.size());
    for (Node e = 0; e < count; ++e) {
      if (attracts(e)) parts.unite(edges_.u[e], edges_.v[e]);
    }
    std::erase_if(demands_, [&](Node e) {
      return edges_.costs[e] > -kSmallestCost || parts.find(edges_.u[e]) != parts.find(edges_.v[e]);
    });
    attraction_ = solver::Adjacency(edges_.nodes, count, [&](Node e) {
      return la::keep_if(attracts(e), la::Position{edges_.u[e], edges_.v[e]});
    });
    return !demands_.empty();
  }

  bool find_path(Node demand, Node most_hops) {
    for (std::size_t end = 0; const Node node : {edges_.u[demand], edges_.v[demand]}) {
      Side& side = sides_[end++];
      side.frontier.assign(1, node);
      side.arcs = attraction_.at(node).size();
      side.mark = ++last_mark_;
      visits_[node] = {side.mark};
    }
    for (Node hops = 1; hops <= most_hops; ++hops) {
      const std::size_t cheaper = sides_[0].arcs <= sides_[1].arcs ? 0 : 1;
      if (sides_[cheaper].arcs == 0) return false;
      if (grow(sides_[cheaper], sides_[1 - cheaper].mark, hops == most_hops)) return true;
    }
    return false;
  }

  /// Returns true, with the path, if it meets the other side.
  bool grow(Side& side, std::uint32_t other_mark, bool is_last) {
    next_frontier_.clear();
    side.arcs = 0;
    for (const Node node : side.frontier) {
      for (const auto [head, edge] : attraction_.at(node)) {
        const std::uint32_t mark = visits_[head].mark;
        if ((is_last ? mark != other_mark : mark == side.mark) || !attracts(edge)) continue;
        if (mark == other_mark) {
          path_.assign(1, edge);
          trace_back(node);
          trace_back(head);
          return true;
        }
        visits_[head] = {side.mark, node, edge};
        next_frontier_.push_back(head);
        side.arcs += attraction_.at(head).size();
      }
    }
    side.frontier.swap(next_frontier_);
    return false;
  }

  void trace_back(Node node) {
    for (; visits_[node].edge != la::kNone; node = visits_[node].parent)
      path_.push_back(visits_[node].edge);
  }

  double pack(Node demand) {
    double amount = -edges_.costs[demand];
    for (const Node edge : path_) amount = std::min(amount, edges_.costs[edge]);
    for (const Node edge : path_) edges_.costs[edge] -= amount;
    edges_.costs[demand] += amount;
    return amount;
  }

  detail::GraphData edges_;  ///< with what packing has left of their costs
  std::vector<Node> demands_;
  solver::Adjacency attraction_;
  std::vector<Visit> visits_;
  std::array<Side, 2> sides_;
  std::vector<Node> next_frontier_;
  std::vector<Node> path_;
  std::uint32_t last_mark_ = 0;
};

}  // namespace

double pack_cycles(const Graph& graph) {
  return CyclePacker(graph).bound();
}

}  // namespace lacut::peers
