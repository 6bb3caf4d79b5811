// The gains of node moves on a dense graph: all of A K is kept as a table, and a move takes one row
// of A from one column to another.
#pragma once

#include "solver/anneal/clusters.hpp"

namespace lacut::solver {

/// A in full, rounded so that any sum within a row fits 32 bits.
class DenseCosts {
 public:
  static bool fills_enough(const Matrix& a);
  /// Whether it does, and has no cannot-link edge.
  static bool suit(const Matrix& a);

  explicit DenseCosts(const Matrix& a);

  Index nodes() const { return nodes_; }
  const std::int32_t* row(Index node) const { return values_.data() + std::int64_t{node} * nodes_; }

 private:
  Index nodes_;
  std::vector<std::int32_t> values_;
};

class TableGains {
 public:
  TableGains(const DenseCosts& a, Labels labels);

  const Clusters& clusters() const { return clusters_; }
  std::int64_t work() const { return work_; }

  Move best_move(Index node);
  /// Returns whether the move was made, which it always is.
  bool apply(Index node, Index target);

 private:
  std::int32_t* column(Index cluster) { return table_.data() + std::int64_t{cluster} * a_.nodes(); }

  const DenseCosts& a_;
  Clusters clusters_;
  std::vector<std::int32_t> table_;  ///< A K, by columns
  std::vector<Index> live_;          ///< the clusters that have members
  std::int64_t work_ = 0;
};

}  // namespace lacut::solver
