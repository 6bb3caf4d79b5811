// Node moves under the costs A − Σ γ s sᵀ. The gain of joining the cluster c is
// (A K)(v, c) − Σ γ s(v) (Kᵀ s)(c), and only the clusters in v's row of A K are tried.
#pragma once

#include "solver/anneal/clusters.hpp"

namespace lacut::solver::absent {

/// Sizes are whole numbers, so that their sums are exact. A term that is not used has γ = 0.
struct NullModel {
  using Sizes = std::array<double, 2>;

  std::array<double, 2> gammas{};
  std::vector<Sizes> sizes;

  /// What two disjoint sets of nodes repel each other by.
  double between(const Sizes& one, const Sizes& other) const {
    return gammas[0] * one[0] * other[0] + gammas[1] * one[1] * other[1];
  }
  /// Kᵀ s.
  NullModel contracted(const Labels& labels, Index clusters) const;
  /// The same over all pairs of different nodes.
  double between_all() const;
};

class Gains {
 public:
  /// Labels lie below the number of nodes.
  Gains(const Matrix& a, const NullModel& model, Labels labels, Seed seed);

  const Gains& clusters() const { return *this; }
  const Labels& labels() const { return labels_; }
  Index nodes() const { return a_.rows(); }
  bool is_alone(Index node) const { return members_[labels_[node]] == 1; }
  std::int64_t work() const { return work_; }

  /// To another cluster, or with the target kNone to a new one. With `within`, only along the edges
  /// inside its clusters.
  Move best_move(Index node, const Index* within = nullptr);
  bool apply(Index node, Index target);

 private:
  struct Cluster {
    Cost link = 0;  ///< scratch space: its entry in the row of A K
    NullModel::Sizes sizes{};
  };

  const Matrix& a_;
  const NullModel& model_;
  Labels labels_;
  std::vector<Cluster> clusters_;
  std::vector<Index> members_;
  std::vector<Index> empty_clusters_;
  std::vector<Index> linked_;  ///< scratch space
  Seed seed_;
  std::int64_t work_ = 0;
};

}  // namespace lacut::solver::absent
