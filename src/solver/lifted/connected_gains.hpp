// Node moves that keep every cluster connected: a node goes where a base edge leads, and only if
// its cluster holds together without it.
#pragma once

#include "solver/anneal/row_gains.hpp"

namespace lacut::solver::lifted {

class ConnectedGains {
 public:
  /// A and G are on the host.
  ConnectedGains(const Matrix& costs, const Matrix& base, Labels labels)
      : gains_(costs, base, std::move(labels)), base_(base.view()), visits_(base.rows()) {}

  const Clusters& clusters() const { return gains_.clusters(); }
  std::int64_t work() const { return gains_.work() + work_; }

  Move best_move(Index node) { return gains_.best_move(node); }
  /// Returns whether the move was made.
  bool apply(Index node, Index target);

 private:
  struct Visit {
    std::int64_t search = 0;
    Index source = kNone;  ///< the neighbour of the leaving node from which it was reached
  };

  bool holds_together_without(Index node);

  RowGains gains_;
  MatrixView base_;
  std::vector<Visit> visits_;
  std::vector<Index> frontier_;
  std::vector<Index> next_frontier_;
  std::vector<Index> joined_sources_;
  std::int64_t searches_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace lacut::solver::lifted
