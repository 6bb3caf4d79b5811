// The small operations between the steps. They run where the data lives, like the steps, but are
// not part of the algorithms that the reference repeats.
#pragma once

#include <array>

#include "solver/steps.hpp"

namespace lacut::solver {

/// What one pass over the input tells. None of it depends on the order of the edges.
struct Survey {
  static constexpr int kExponentsPerBand = 8;
  static constexpr int kBands = 2048 / kExponentsPerBand;

  std::array<std::uint64_t, kBands / 64> bands{};  ///< a bit for each range of magnitudes in use
  Index self_loops = 0;
  Index must_links = 0;
  Index cannot_links = 0;
  Index fractions = 0;  ///< costs that are not whole numbers
  Index invalid = 0;  ///< edges with a node out of range, or a cost that is no number or too large
};

/// Of the finite costs in some range of magnitudes.
struct Magnitudes {
  double total = 0;
  double least = la::kInfinity;
  Index count = 0;
};

class Bookkeeping {
 public:
  virtual ~Bookkeeping() = default;

  virtual Survey survey(const Edges& edges) = 0;
  /// Of the costs with from ≤ |c| < below.
  virtual Magnitudes magnitudes(const Edges& edges, double from, double below) = 0;
  /// Σ min(0, c − c′), where c′ is the rounded cost divided by `scale`.
  virtual double rounding_loss(const Edges& edges, const la::Grid& grid, double scale) = 0;
  /// The summed finite cost of the cut edges, as they were given.
  virtual double objective(const Edges& edges, const Partition& k) = 0;
  /// The same for the rounded costs.
  virtual Cost rounded_objective(const Edges& edges, const la::Grid& grid, const Partition& k) = 0;
  virtual Partition must_link_groups(const Edges& edges) = 0;
  /// The first must-link edge that `k` cuts or cannot-link edge that it joins, or kNone.
  virtual Index broken_constraint(const Edges& edges, const Partition& k) = 0;

  virtual Partition singletons(Index nodes) = 0;
  /// The same clusters, numbered by their first node.
  virtual Partition renumber(const Partition& k) = 0;
  /// `clustering` on the nodes of Kᵀ A K: each takes the label of its first member.
  virtual Partition coarsen(const Partition& clustering, const Partition& k) = 0;
  virtual Cost mean_attraction(const Matrix& a) = 0;
  virtual Cost smallest(const Array<Cost>& values) = 0;
  /// (1ᵀ A 1 − trace(Kᵀ A K)) / 2 over the finite costs.
  virtual Cost cut_cost(const Matrix& a, const Partition& k) = 0;

  /// The nodes that have an attractive edge.
  virtual Array<Index> open_nodes(const Matrix& a) = 0;
  /// A(nodes, nodes), for ascending nodes.
  virtual Matrix submatrix(const Matrix& a, const Array<Index>& nodes) = 0;
  /// From a clustering of `nodes` to one of all `count`, where each of the others is alone.
  virtual Partition extend(const Partition& k, const Array<Index>& nodes, Index count) = 0;

  /// Joins each node to a neighbour that outweighs all its other edges, as some optimum does.
  virtual Partition dominant_edges(const Matrix& a) = 0;
  /// The connected groups of nodes that both clusterings keep together.
  virtual Partition agreement(const Matrix& a, const Partition& first, const Partition& second) = 0;
  virtual MoveState start_moves(Partition clustering) = 0;
  /// Labels each cluster by its node of the highest degree, so that similar clusterings get
  /// similar labels.
  virtual Partition name_by_hubs(const Matrix& a, const Partition& k) = 0;
  /// Undoes each independent group of moves since `before` that lost. Returns the others' gain.
  virtual Cost roll_back_losses(const Matrix& a, const Partition& before, MoveState& state) = 0;
};

}  // namespace lacut::solver
