// Cycle inequalities say that 1 − y is a metric, so violated ones are shortest paths.
#include "cpu/path_search.hpp"
#include "solver/exact/separation.hpp"
#include "solver/host/dijkstra.hpp"

namespace lacut::solver::exact {
namespace {

/// Paths in the support, where an edge has the length 1 − y.
class ShortestPaths {
 public:
  explicit ShortestPaths(const Support& support)
      : support_(support),
        search_(support.instance.nodes()),
        closing_edge_(support.instance.nodes(), kNone) {}

  /// Adds a cycle for each of these edges at `source` that a path undercuts.
  void undercut(Index source, const std::vector<Arc>& edges, Inequalities& found) {
    double longest = 0;
    for (const auto [head, edge] : edges) {
      closing_edge_[head] = edge;
      longest = std::max(longest, 1 - support_.y[edge]);
    }
    search_.restart(source, longest);
    std::size_t left = edges.size();
    for (Index node = search_.settle_next(); node != kNone && left > 0;
         node = search_.settle_next()) {
      if (closing_edge_[node] != kNone) {
        --left;
        close_cycle(node, found);
      }
      for (const auto [head, edge] : support_.arcs_at(node))
        search_.relax(node, head, 1 - support_.y[edge] + kLengthOfHop, edge);
    }
    for (const Arc& arc : edges) closing_edge_[arc.head] = kNone;
  }

 private:
  /// Prefers paths of few edges, which give sparse rows.
  static constexpr double kLengthOfHop = 1e-7;

  void close_cycle(Index node, Inequalities& found) const {
    Inequality cycle{{{closing_edge_[node], -1}}, -1};
    for (; search_.edge_to(node) != kNone; node = search_.parent(node)) {
      cycle.terms.push_back({search_.edge_to(node), 1});
      ++cycle.limit;
    }
    if (cycle.violation(support_.y) > kLeastViolation) found.push_back(std::move(cycle));
  }

  const Support& support_;
  Dijkstra search_;
  std::vector<Index> closing_edge_;  ///< from the source to each node
};

/// Paths along edges with y = 1, where a search from both ends is far quicker than Dijkstra's.
class WholePaths {
 public:
  explicit WholePaths(const Support& support)
      : instance_(support.instance), graph_(whole_edges(support)), search_(graph_, slots_) {}

  /// Such a path must join the ends of the edge.
  Inequality cycle_through(Index edge) {
    std::vector<Index> path;
    search_.find({instance_.edges()[edge].u, instance_.edges()[edge].v}, {instance_.nodes()}, path);
    Inequality cycle{{{edge, -1}}, static_cast<int>(path.size()) - 2};
    for (std::size_t i = 1; i < path.size(); ++i) {
      cycle.terms.push_back({instance_.edge_between(path[i - 1], path[i]), 1});
    }
    return cycle;
  }

 private:
  static Matrix whole_edges(const Support& support) {
    const auto is_whole = [&](Index edge) { return support.y[edge] >= 1 - kWholeTolerance; };
    return support.instance.arcs_where(is_whole).matrix([](Index) { return 1; });
  }

  const Instance& instance_;
  Matrix graph_;
  la::cpu::SlotTable slots_{1};
  la::cpu::PathSearch search_;
};

/// The support with its edges of y = 1 contracted. It is far smaller, and has the same distances.
class Quotient {
 public:
  explicit Quotient(const Support& support)
      : y_(support.y),
        group_(support.instance.components(
            [&](Index edge) { return y_[edge] >= 1 - kWholeTolerance; })),
        members_(renumber(group_)),
        arcs_(groups(), support.instance.edge_count(),
              [&](Index edge) {
                const la::Position ends{group_[support.instance.edges()[edge].u],
                                        group_[support.instance.edges()[edge].v]};
                return la::keep_if(y_[edge] > kWholeTolerance && ends.row != ends.column, ends);
              }),
        search_(groups()) {
    for (Index node = 0; node < support.instance.nodes(); ++node)
      members_[group_[node]].push_back(node);
  }

  Index groups() const { return static_cast<Index>(members_.size()); }
  const std::vector<Index>& members(Index group) const { return members_[group]; }
  Index group_of(Index node) const { return group_[node]; }
  /// From the last source, or +∞ if that is 1 or more.
  double distance_to(Index node) const { return search_.distance(group_[node]); }

  void search_from(Index source) {
    search_.restart(source, 1);
    for (Index group = search_.settle_next(); group != kNone; group = search_.settle_next()) {
      for (const auto [head, edge] : arcs_.at(group)) search_.relax(group, head, 1 - y_[edge]);
    }
  }

 private:
  std::span<const double> y_;
  Labels group_;
  std::vector<std::vector<Index>> members_;
  Adjacency arcs_;
  Dijkstra search_;
};

}  // namespace

void find_triangles(const Support& support, Inequalities& found) {
  struct Detour {
    double together = 0;  ///< y_uw + y_wv
    Index first = kNone;
    Index second = kNone;
    Index source = kNone;
  };
  std::vector<Detour> best(support.instance.nodes());
  for (Index u = 0; u < support.instance.nodes() && !support.should_stop(); ++u) {
    for (const auto [w, first] : support.arcs_at(u)) {
      for (const auto [v, second] : support.arcs_at(w)) {
        const double together = support.y[first] + support.y[second];
        if (best[v].source != u || together > best[v].together)
          best[v] = {together, first, second, u};
      }
    }
    for (const auto [v, edge] : support.instance.arcs_at(u)) {
      if (v < u || best[v].source != u) continue;
      if (best[v].together - support.y[edge] <= 1 + kLeastViolation) continue;
      found.push_back({{{best[v].first, 1}, {best[v].second, 1}, {edge, -1}}, 1});
    }
  }
}

void find_cycles(const Support& support, Inequalities& found) {
  Quotient quotient(support);
  ShortestPaths paths(support);
  WholePaths whole_paths(support);
  std::vector<Arc> violated;
  // Dijkstra's search covers its whole group first, so it starts in the smaller one.
  const auto is_source = [&](Index u, Index v) {
    const auto key = [&](Index node) {
      return std::pair(quotient.members(quotient.group_of(node)).size(), node);
    };
    return key(u) < key(v);
  };
  for (Index group = 0; group < quotient.groups(); ++group) {
    quotient.search_from(group);
    for (const Index u : quotient.members(group)) {
      violated.clear();
      for (const Arc& arc : support.instance.arcs_at(u)) {
        const double excess = 1 - support.y[arc.edge] - quotient.distance_to(arc.head);
        if (excess <= kLeastViolation || !is_source(u, arc.head)) continue;
        if (support.should_stop()) return;
        if (quotient.group_of(arc.head) == group) {
          found.push_back(whole_paths.cycle_through(arc.edge));
        } else {
          violated.push_back(arc);
        }
      }
      if (!violated.empty()) paths.undercut(u, violated, found);
    }
  }
}

}  // namespace lacut::solver::exact
