// The steps that choose the edges to contract. Each gives K.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

/// How edges are ranked: see edge_rank.
struct Ranking {
  Seed seed = 0;
  std::uint32_t noise = 0;
};

struct MatchRule {
  Ranking ranking{};
  double floor = 0;  ///< edges below this share of the mean attractive cost are ignored
  int rounds = 1;
};

class SelectionSteps {
 public:
  virtual ~SelectionSteps() = default;

  /// Pairs of nodes that pick each other as their strongest free neighbour.
  virtual Partition match(const Matrix& a, const MatchRule& rule) = 0;
  /// Joins each node to its strongest neighbour in its own cluster of `within`. That shrinks hubs
  /// too, but pays no heed to conflicts.
  virtual Partition join_strongest(const Matrix& a, const Partition& within,
                                   const Ranking& ranking) = 0;
  /// The trees of the maximum spanning forest of A⁺, less the weakest edge on the path of each
  /// repulsive edge.
  virtual Partition forest(const Matrix& a, const Ranking& ranking) = 0;
  /// Joins each node to a neighbour that outweighs all its other edges, as some optimum does.
  virtual Partition dominant_edges(const Matrix& a) = 0;
  /// A⁺⟨G⟩ + A⁻, with zeros for the attractive entries that the positive pattern G lacks.
  virtual Matrix mask_attraction(const Matrix& a, const Matrix& pattern) = 0;
  virtual Cost mean_attraction(const Matrix& a) = 0;
};

}  // namespace lacut::solver
