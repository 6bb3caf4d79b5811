// Node moves under the costs A − Σ γ s sᵀ. The gain of joining the cluster c is
// (A K)(v, c) − Σ γ s(v) (Kᵀ s)(c), and only the clusters in v's row of A K are tried.
#pragma once

#include "solver/anneal/clusters.hpp"
#include "solver/levels/null_model.hpp"

namespace lacut::solver::absent {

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
