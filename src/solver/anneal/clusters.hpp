// A clustering in which single nodes move.
#pragma once

#include "solver/host/labels.hpp"

namespace lacut::solver {

/// The target of a node that leaves its cluster to be alone.
inline constexpr Index kNewCluster = -2;

struct Move {
  Index target = kNone;
  Cost gain = -la::kInfinity;
};

/// Labels of clusters that fell empty are used again, so they stay below the number of nodes.
class Clusters {
 public:
  explicit Clusters(Labels labels) : labels_(std::move(labels)), sizes_(renumber(labels_)) {
    for (const Index label : labels_) ++sizes_[label];
  }

  Index nodes() const { return static_cast<Index>(labels_.size()); }
  const Labels& labels() const { return labels_; }
  Index of(Index node) const { return labels_[node]; }
  /// One more than the largest label so far.
  Index bound() const { return static_cast<Index>(sizes_.size()); }
  Index size(Index cluster) const { return sizes_[cluster]; }

  /// Returns the node's new label.
  Index move(Index node, Index target) {
    if (target == kNewCluster) target = take_label();
    if (--sizes_[labels_[node]] == 0) unused_.push_back(labels_[node]);
    ++sizes_[target];
    return labels_[node] = target;
  }

 private:
  Index take_label() {
    if (unused_.empty()) {
      sizes_.push_back(0);
      return bound() - 1;
    }
    const Index label = unused_.back();
    unused_.pop_back();
    return label;
  }

  Labels labels_;
  std::vector<Index> sizes_;
  std::vector<Index> unused_;
};

}  // namespace lacut::solver
