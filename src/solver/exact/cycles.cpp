// Cycle inequalities say that 1 − y is a metric, so violated ones are shortest paths.
#include <queue>

#include "cpu/path_search.hpp"
#include "solver/exact/separation.hpp"

namespace lacut::solver::exact {
namespace {

/// Dijkstra's search in the support.
class ShortestPaths {
 public:
  explicit ShortestPaths(const Support& support)
      : support_(support), visits_(support.instance.nodes()) {}

  /// Adds a cycle for each of these edges at `source` that a path undercuts.
  void undercut(Index source, const std::vector<Arc>& edges, Inequalities& found) {
    double longest = 0;
    for (const auto [head, edge] : edges) {
      visits_[head].closing_edge = edge;
      longest = std::max(longest, length_of(edge));
    }
    std::size_t left = edges.size();
    reach(source, {0, source, kNone});
    while (left > 0 && !queue_.empty() && queue_.top().first < longest) {
      const auto [distance, node] = queue_.top();
      queue_.pop();
      if (distance > visits_[node].way.distance) continue;
      if (visits_[node].closing_edge != kNone) {
        --left;
        close_cycle(node, found);
      }
      for (const auto [head, edge] : support_.arcs_at(node)) {
        reach(head, {distance + length_of(edge) + kLengthOfHop, node, edge});
      }
    }
    for (const Index node : reached_) visits_[node] = {};
    for (const Arc& arc : edges) visits_[arc.head] = {};
    reached_.clear();
    queue_ = {};
  }

 private:
  /// Prefers paths of few edges, which give sparse rows.
  static constexpr double kLengthOfHop = 1e-7;

  struct Way {
    double distance = la::kInfinity;
    Index parent = kNone;
    Index edge = kNone;
  };
  struct Visit {
    Way way;
    Index closing_edge = kNone;
  };

  double length_of(Index edge) const { return 1 - support_.y[edge]; }

  void reach(Index node, const Way& way) {
    if (way.distance >= visits_[node].way.distance) return;
    if (visits_[node].way.parent == kNone) reached_.push_back(node);
    visits_[node].way = way;
    queue_.emplace(way.distance, node);
  }

  void close_cycle(Index node, Inequalities& found) const {
    Inequality cycle{{{visits_[node].closing_edge, -1}}, -1};
    for (; visits_[node].way.edge != kNone; node = visits_[node].way.parent) {
      cycle.terms.push_back({visits_[node].way.edge, 1});
      ++cycle.limit;
    }
    if (cycle.violation(support_.y) > kLeastViolation) found.push_back(std::move(cycle));
  }

  using Candidate = std::pair<double, Index>;

  const Support& support_;
  std::vector<Visit> visits_;
  std::vector<Index> reached_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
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
    std::vector<Edge> edges;
    for (Index edge = 0; const auto& [u, v, cost] : support.instance.edges()) {
      if (support.y[edge++] >= 1 - kWholeTolerance) edges.push_back({u, v, 1});
    }
    return Instance(support.instance.nodes(), std::move(edges)).matrix();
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
      : group_(support.instance.components(
            [&](Index edge) { return support.y[edge] >= 1 - kWholeTolerance; })) {
    const Index groups = renumber(group_);
    links_.resize(groups);
    members_.resize(groups);
    distances_.assign(groups, 1);
    for (Index node = 0; node < support.instance.nodes(); ++node) {
      members_[group_[node]].push_back(node);
      for (const auto [head, edge] : support.arcs_at(node)) {
        if (group_[head] == group_[node]) continue;
        links_[group_[node]].emplace_back(1 - support.y[edge], group_[head]);
      }
    }
  }

  Index groups() const { return static_cast<Index>(members_.size()); }
  const std::vector<Index>& members(Index group) const { return members_[group]; }
  Index group_of(Index node) const { return group_[node]; }
  /// From the last source, or 1 if that is less.
  double distance_to(Index node) const { return distances_[group_[node]]; }

  void search_from(Index source) {
    for (const Index group : reached_) distances_[group] = 1;
    reached_.clear();
    std::priority_queue<Link, std::vector<Link>, std::greater<>> queue;
    for (queue.emplace(0, source); !queue.empty();) {
      const auto [distance, group] = queue.top();
      queue.pop();
      if (distance >= distances_[group]) continue;
      distances_[group] = distance;
      reached_.push_back(group);
      for (const auto& [length, next] : links_[group]) {
        if (distance + length < distances_[next]) queue.emplace(distance + length, next);
      }
    }
  }

 private:
  using Link = std::pair<double, Index>;

  Labels group_;
  std::vector<std::vector<Link>> links_;
  std::vector<std::vector<Index>> members_;
  std::vector<double> distances_;
  std::vector<Index> reached_;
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
