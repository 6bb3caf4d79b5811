// The gains of node moves on a sparse graph: a row of A K is formed when it is asked for, and its
// best move is kept until a neighbour moves. With a null model any move changes it, so none is
// kept.
#pragma once

#include "solver/anneal/clusters.hpp"

namespace lacut::solver {

class RowGains {
 public:
  /// A is on the host, and the labels keep its cannot-link edges.
  RowGains(const Matrix& a, Labels labels) : RowGains(a, a, std::move(labels)) {}
  /// A node only moves to a cluster that one of its entries in `reach` leads to.
  RowGains(const Matrix& a, const Matrix& reach, Labels labels);
  /// The model is on the host too. Ties go to a seeded hash, since such costs are mostly plateaus.
  RowGains(const Matrix& a, const NullModel& model, Labels labels, Seed seed);

  const Clusters& clusters() const { return clusters_; }
  std::int64_t work() const { return work_; }

  Move best_move(Index node) {
    ++work_;
    if (best_[node].target == kStale || model_ != nullptr) best_[node] = find_move(node);
    return best_[node];
  }

  /// Returns whether the move was made, which it always is.
  bool apply(Index node, Index target);

  /// The node has no move until a neighbour has made one.
  void block(Index node) { best_[node] = {}; }

 private:
  static constexpr Index kStale = -3;

  Move find_move(Index node);
  template <class Repulsion, class TieRank>
  Move find_move(Index node, Repulsion repulsion, TieRank tie_rank);

  MatrixView a_;
  MatrixView reach_;
  Clusters clusters_;
  std::vector<Move> best_;
  std::vector<Cost> row_;  ///< of A K; zeros between calls
  const NullModel* model_ = nullptr;
  std::vector<Sizes> cluster_sizes_;
  Seed seed_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace lacut::solver
