// The steps of local search.
#pragma once

#include "solver/interfaces/ranking.hpp"

namespace lacut::solver {

/// A clustering under local search. Node v may found one cluster, labelled `first_new_label` + v.
struct MoveState {
  enum Flag : std::uint8_t { kHasFounded = 1, kTabu = 2 };

  Partition clustering;
  Index first_new_label = 0;
  Array<std::uint8_t> active;  ///< the nodes whose best move may have changed
  Array<std::uint8_t> flags;
  Array<Index> proposal_of;  ///< scratch space: the number of each node's last proposal
  Index proposals_so_far = 0;

  bool is_on_device() const { return clustering.is_on_device(); }
  MoveState copy_to(la::Memory& memory) const {
    return {clustering.copy_to(memory),  first_new_label,
            active.copy_to(memory),      flags.copy_to(memory),
            proposal_of.copy_to(memory), proposals_so_far};
  }
};

struct MoveRule {
  Seed seed = 0;
  /// This share of the nodes also takes a losing move, and is then tabu for a round.
  double perturbed_share = 0;
  /// The most that such a move loses, as a share of the node's cost inside its cluster.
  double allowed_loss = 0;
  /// It may also lose x more with the probability 2^(−x / temperature).
  Cost temperature = 0;
};

/// That further loss, for a perturbed node.
LACUT_PORTABLE inline Cost heat_of(Index node, const MoveRule& rule) {
  // The bits of a float are its binary logarithm, to within 0.09.
  constexpr double kBitsPerOctave = 1 << 23;
  const std::int32_t bits = cost_bits(1) - cost_bits(node_draw(node, ~rule.seed));
  return std::trunc(rule.temperature * (bits / kBitsPerOctave));
}

/// Of the search around a node that would leave its cluster. With 64, a random graph of 20,000
/// nodes, whose cycles are long, ends 2.5 % higher.
inline constexpr int kMostNodesInBall = 512;
/// A longer row of G is not read in it, or the time would be quadratic around a hub.
inline constexpr Index kLongestRowInBall = 256;

struct MoveRound {
  Index moved = 0;
  Index examined = 0;
};

class MoveSteps {
 public:
  virtual ~MoveSteps() = default;

  /// With every node active.
  virtual MoveState start_moves(Partition clustering) = 0;
  /// One synchronous round. Without a perturbation, any move lowers the objective.
  virtual MoveRound move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) = 0;
  /// The same for clusters that G connects, and that stay connected. The gains are (A K)⟨G K⟩, so a
  /// node only goes to a cluster that it touches. Whichever of the proposals before its own are
  /// made,
  ///
  /// - it must still touch that cluster, and have the same neighbours in its old one;
  /// - those must be connected without it, inside a small ball of the cluster around it.
  ///
  /// A node that an earlier proposal may have hindered stays active.
  virtual MoveRound move_connected_nodes(const Matrix& a, const Matrix& base, MoveState& state,
                                         const MoveRule& rule) = 0;
  /// `after`, with each independent group of moves since `before` undone if it lost.
  virtual Partition roll_back_losses(const Matrix& a, const Partition& before, Partition after) = 0;
};

}  // namespace lacut::solver
