#include "solver/lifted/bridges.hpp"

#include <numeric>
#include <queue>

#include "solver/host.hpp"

namespace lacut::solver::lifted {
namespace {

class BridgeBuilder {
 public:
  BridgeBuilder(const Matrix& costs, const Matrix& base)
      : a_(costs.view()),
        base_(base.view()),
        labels_(costs.rows()),
        is_joined_(costs.rows()),
        ways_(costs.rows()),
        row_(costs.rows()),
        repulsion_(base.entries()) {
    std::iota(labels_.begin(), labels_.end(), 0);
    for (Index node = 0; node < costs.rows(); ++node) {
      spread_row(node);
      for (Index e = base_.begin(node); e < base_.end(node); ++e) {
        repulsion_[e] = la::positive_part(-row_[base_.columns[e]]);
      }
      clear_row(node);
    }
  }

  std::int64_t steps() const { return steps_; }
  Labels labels() && { return std::move(labels_); }

  /// Dijkstra's search through nodes that are still alone, to the first one that pays for its path.
  void start_from(Index source) {
    if (is_joined_[source] || a_.length(source) > kMostSteps) return;
    const Cost longest = spread_row(source);
    const std::int64_t end = steps_ + kMostSteps;
    if (longest > 0) reach(source, {0, source});
    while (!queue_.empty() && steps_ < end) {
      const auto [distance, node] = queue_.top();
      queue_.pop();
      if (distance > ways_[node].distance) continue;
      if (row_[node] > distance && join_if_it_gains(source, node)) break;
      if (!is_joined_[node] && steps_ + a_.length(node) <= end) expand(node, longest);
    }
    clear_row(source);
    for (const Index node : reached_) ways_[node] = {};
    reached_.clear();
    while (!queue_.empty()) queue_.pop();
  }

 private:
  static constexpr Index kMostSteps = 1000;

  struct Way {
    Cost distance = la::kInfinity;  ///< the repulsion along it
    Index parent = kNone;
  };
  using Candidate = std::pair<Cost, Index>;

  /// Returns the strongest attraction in it.
  Cost spread_row(Index node) {
    Cost strongest = 0;
    steps_ += a_.length(node);
    for (Index e = a_.begin(node); e < a_.end(node); ++e) {
      row_[a_.columns[e]] = a_.values[e];
      strongest = std::max(strongest, a_.values[e]);
    }
    return strongest;
  }

  void clear_row(Index node) {
    for (Index e = a_.begin(node); e < a_.end(node); ++e) row_[a_.columns[e]] = 0;
  }

  void reach(Index node, const Way& way) {
    if (way.distance >= ways_[node].distance) return;
    if (ways_[node].parent == kNone) reached_.push_back(node);
    ways_[node] = way;
    queue_.emplace(way.distance, node);
  }

  void expand(Index node, Cost longest) {
    steps_ += a_.length(node);
    for (Index e = base_.begin(node); e < base_.end(node); ++e) {
      const Cost distance = ways_[node].distance + repulsion_[e];
      if (distance < longest) reach(base_.columns[e], {distance, node});
    }
  }

  /// Moves the path's nodes into the target's cluster one by one, and back if the sum loses.
  bool join_if_it_gains(Index source, Index target) {
    Cost gain = 0;
    const auto along_path = [&](auto visit) {
      for (Index node = target; node != source;) visit(node = ways_[node].parent);
    };
    along_path([&](Index node) {
      steps_ += a_.length(node);
      for (Index e = a_.begin(node); e < a_.end(node); ++e) {
        gain += labels_[a_.columns[e]] == labels_[target] ? a_.values[e] : 0;
      }
      labels_[node] = labels_[target];
    });
    if (gain <= 0) {
      along_path([&](Index node) { labels_[node] = node; });
      return false;
    }
    along_path([&](Index node) { is_joined_[node] = true; });
    is_joined_[target] = true;
    return true;
  }

  MatrixView a_;
  MatrixView base_;
  Labels labels_;
  std::vector<bool> is_joined_;
  std::vector<Way> ways_;
  std::vector<Cost> row_;        ///< of A; zeros between searches
  std::vector<Cost> repulsion_;  ///< of each entry of G
  std::vector<Index> reached_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::int64_t steps_ = 0;
};

}  // namespace

Partition find_bridges(Run& run, const Graph& graph) {
  constexpr Index kNodesBetweenPolls = 4096;
  run.note_host_work("the bridges of a lifted problem");
  return run.timed(Phase::Select, [&] {
    const HostMatrix costs(graph.costs);
    const HostMatrix base(graph.base);
    BridgeBuilder builder(*costs, *base);
    for (Index node = 0; node < costs->rows(); ++node) {
      if (node % kNodesBetweenPolls == 0 && run.should_stop()) break;
      builder.start_from(node);
    }
    run.add_work(builder.steps());
    return partition_of(memory_of(run, graph.costs), std::move(builder).labels());
  });
}

}  // namespace lacut::solver::lifted
