// The steps for a level whose costs are A − Σ γ s sᵀ, in which all nodes interact.
#pragma once

#include "solver/interfaces/moves.hpp"

namespace lacut::solver {

using la::Sizes;

/// Sizes are whole numbers, so that their sums are exact. A term that is not used has γ = 0.
struct NullModel {
  la::Gammas gammas{};
  Array<Sizes> sizes{};

  bool empty() const { return sizes.empty(); }
  bool is_on_device() const { return sizes.is_on_device(); }
  NullModel copy_to(la::Memory& memory) const { return {gammas, sizes.copy_to(memory)}; }
};

/// One node's part of a penalty counts as no more than this, so that the sum of all is exact.
inline constexpr Cost kLargestPenalty = 0x1p70;

/// A smaller gain is an error of rounding.
inline constexpr Cost kLeastGain = 0.5;

struct SizedMoves {
  MoveState moves;
  NullModel model;
  Array<Sizes> cluster_sizes;
  Array<std::array<Index, 2>> leaders;  ///< scratch space, which holds kNone between rounds

  bool is_on_device() const { return moves.is_on_device(); }
  SizedMoves copy_to(la::Memory& memory) const {
    return {moves.copy_to(memory), model.copy_to(memory), cluster_sizes.copy_to(memory),
            leaders.copy_to(memory)};
  }
};

/// Nodes take turns, since neighbours that propose together mostly block each other.
struct Turn {
  Seed seed = 0;
  std::uint32_t number = 0;
  std::uint32_t of = 2;           ///< a power of two
  bool crosses_plateaus = false;  ///< whether moves that gain nothing are made too

  LACUT_PORTABLE bool is_for(Index node) const {
    return ((la::pair_hash(node, 0, seed) >> 24U ^ number) & (of - 1)) == 0;
  }
};

/// Each two rounds give all nodes a turn.
inline Turn gathering_turn(Seed seed, int round) {
  return {la::scramble(seed + round / 2), static_cast<std::uint32_t>(round)};
}

class SizedSteps {
 public:
  virtual ~SizedSteps() = default;

  /// Kᵀ s.
  virtual NullModel contract_sizes(const NullModel& model, const Partition& k) = 0;
  /// The repulsion inside clusters, and the attraction between them (see detail::penalty).
  virtual Cost penalty(const NullModel& model, const Partition& k) = 0;

  /// With every node active.
  virtual SizedMoves start_sized_moves(const Matrix& a, const NullModel& model,
                                       Partition clustering) = 0;

  /// One synchronous round, which never raises the objective. Each active node whose turn it is
  /// proposes its best move to a cluster in its row of A K, or to a new one. The move is made
  /// if it pays its share of the harm that it and any other proposal can do to each other:
  ///
  /// - Of two neighbours, the one with the smaller gain pays all.
  /// - Of two others that enter the same cluster, or leave the same, each pays half of their
  ///   repulsion. The leader of that traffic pays nothing, so the best move is always made.
  /// - Of two others of which one leaves what the other enters, each pays half of their attraction.
  virtual MoveRound move_sized_nodes(const Matrix& a, SizedMoves& state, const Turn& turn) = 0;

  /// Groups inside the clusters. In each round, the nodes that are alone and whose turn it is join
  /// the group of other nodes that attracts them most, unless it repels.
  virtual Partition gather(const Matrix& a, const NullModel& model, const Partition& clustering,
                           Seed seed, int rounds) = 0;
};

}  // namespace lacut::solver
