// Dijkstra's search, for a caller who supplies the edges of each node as it is settled. Its cost
// follows what it reaches, and not the size of the graph.
#pragma once

#include <queue>
#include <vector>

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

class Dijkstra {
 public:
  explicit Dijkstra(Index nodes) : ways_(nodes) {}

  /// Only distances below the horizon are searched.
  void restart(Index source, double horizon) {
    for (const Index node : reached_) ways_[node] = {};
    reached_.clear();
    while (!queue_.empty()) queue_.pop();
    horizon_ = horizon;
    reach(source, {0, source, kNone});
  }

  /// The nearest node that is not yet settled, or kNone. Of equally near ones it is the smallest.
  Index settle_next() {
    while (!queue_.empty()) {
      const auto [distance, node] = queue_.top();
      queue_.pop();
      if (distance == ways_[node].distance) return node;
    }
    return kNone;
  }

  void relax(Index settled, Index head, double length, Index edge = kNone) {
    reach(head, {ways_[settled].distance + length, settled, edge});
  }

  /// +∞ if the node was not reached.
  double distance(Index node) const { return ways_[node].distance; }
  /// The source is its own.
  Index parent(Index node) const { return ways_[node].parent; }
  Index edge_to(Index node) const { return ways_[node].edge; }

 private:
  struct Way {
    double distance = la::kInfinity;
    Index parent = kNone;
    Index edge = kNone;
  };
  using Candidate = std::pair<double, Index>;

  void reach(Index node, const Way& way) {
    if (way.distance >= std::min(horizon_, ways_[node].distance)) return;
    if (ways_[node].parent == kNone) reached_.push_back(node);
    ways_[node] = way;
    queue_.emplace(way.distance, node);
  }

  std::vector<Way> ways_;
  std::vector<Index> reached_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  double horizon_ = 0;
};

}  // namespace lacut::solver
