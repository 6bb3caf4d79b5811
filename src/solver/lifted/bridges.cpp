#include "solver/lifted/bridges.hpp"

#include <numeric>

#include "solver/host/dijkstra.hpp"
#include "solver/host/labels.hpp"

namespace lacut::solver::lifted {
namespace {

class BridgeBuilder {
 public:
  BridgeBuilder(const Matrix& costs, const Matrix& base)
      : a_(costs.view()),
        base_(base.view()),
        labels_(costs.rows()),
        is_joined_(costs.rows()),
        search_(costs.rows()),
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

  std::int64_t work() const { return work_; }
  Labels labels() && { return std::move(labels_); }

  /// Dijkstra's search through nodes that are still alone, to the first one that pays for its path.
  void start_from(Index source) {
    if (is_joined_[source] || a_.length(source) > kMostWork) return;
    const Cost longest = spread_row(source);
    const std::int64_t end = work_ + kMostWork;
    search_.restart(source, longest);
    for (Index node = search_.settle_next(); node != kNone && work_ < end;
         node = search_.settle_next()) {
      if (row_[node] > search_.distance(node) && join_if_it_gains(source, node)) break;
      if (!is_joined_[node] && work_ + a_.length(node) <= end) expand(node);
    }
    clear_row(source);
  }

 private:
  /// Of one search. Bridges that pay are short, and the limit keeps a hub from making this
  /// quadratic.
  static constexpr Index kMostWork = 1000;

  /// Returns the strongest attraction in it.
  Cost spread_row(Index node) {
    Cost strongest = 0;
    work_ += a_.length(node);
    for (Index e = a_.begin(node); e < a_.end(node); ++e) {
      row_[a_.columns[e]] = a_.values[e];
      strongest = std::max(strongest, a_.values[e]);
    }
    return strongest;
  }

  void clear_row(Index node) {
    for (Index e = a_.begin(node); e < a_.end(node); ++e) row_[a_.columns[e]] = 0;
  }

  void expand(Index node) {
    work_ += a_.length(node);
    for (Index e = base_.begin(node); e < base_.end(node); ++e)
      search_.relax(node, base_.columns[e], repulsion_[e]);
  }

  /// Moves the path's nodes into the target's cluster one by one, and back if the sum loses.
  bool join_if_it_gains(Index source, Index target) {
    Cost gain = 0;
    const auto along_path = [&](auto visit) {
      for (Index node = target; node != source;) visit(node = search_.parent(node));
    };
    along_path([&](Index node) {
      work_ += a_.length(node);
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
  Dijkstra search_;              ///< by the repulsion along a path
  std::vector<Cost> row_;        ///< of A; zeros between searches
  std::vector<Cost> repulsion_;  ///< of each entry of G
  std::int64_t work_ = 0;
};

}  // namespace

Partition find_bridges(Run& run, const Matrix& a, const Matrix& base_pattern) {
  constexpr Index kNodesBetweenPolls = 4096;  // a few milliseconds
  run.note_host_work("the bridges of a lifted problem");
  return run.timed(Phase::Select, [&] {
    const HostMatrix costs(a);
    const HostMatrix base(base_pattern);
    BridgeBuilder builder(*costs, *base);
    for (Index done = 0; const Index node : run.contraction().open_nodes(a).download()) {
      if (done++ % kNodesBetweenPolls == 0 && run.should_stop()) break;
      builder.start_from(node);
    }
    run.add_work(builder.work());
    return partition_of(memory_of(run, a), std::move(builder).labels());
  });
}

}  // namespace lacut::solver::lifted
