// The steps that read the edge list as it was given.
#pragma once

#include <array>

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

/// An edge list in a back end's memory.
struct EdgeArrays {
  Index nodes = 0;
  Array<Index> u{};
  Array<Index> v{};
  Array<Cost> costs{};

  Edges view() const { return {nodes, costs.size(), u.data(), v.data(), costs.data()}; }
  bool is_on_device() const { return costs.is_on_device(); }
  EdgeArrays copy_to(la::Memory& memory) const {
    return {nodes, u.copy_to(memory), v.copy_to(memory), costs.copy_to(memory)};
  }
};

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

class InputSteps {
 public:
  virtual ~InputSteps() = default;

  virtual Survey survey(const Edges& edges) = 0;
  /// Of the costs with from ≤ |c| < below.
  virtual Magnitudes magnitudes(const Edges& edges, double from, double below) = 0;
  /// Σ min(0, c − c′) over the finite costs, where c′ is the rounded cost divided by the scale, or
  /// 0 for a constraint.
  virtual double rounding_loss(const Edges& edges, const la::Grid& grid) = 0;
  /// The summed finite cost of the cut edges, as they were given.
  virtual double objective(const Edges& edges, const Partition& k) = 0;
  /// objective(to) − objective(from), in which the edges that both cut hide nothing.
  virtual double objective_change(const Edges& edges, const Partition& from,
                                  const Partition& to) = 0;
  /// The objective on the rounded costs, without the constraints.
  virtual Cost rounded_objective(const Edges& edges, const la::Grid& grid, const Partition& k) = 0;
  /// In these two, a cost of the size `constraints_from` or more is a constraint.
  virtual Partition must_link_groups(const Edges& edges, double constraints_from) = 0;
  /// The first must-link edge that `k` cuts or cannot-link edge that it joins, or kNone.
  virtual Index broken_constraint(const Edges& edges, double constraints_from,
                                  const Partition& k) = 0;

  /// A, with parallel edges summed and self-loops dropped. Must-link edges cost 0.
  virtual Matrix assemble(const Edges& edges, const la::Grid& grid) = 0;
  /// offdiag(Kᵀ A K), straight from the edges that `k` cuts.
  virtual Matrix assemble_contracted(const Edges& edges, const la::Grid& grid,
                                     const Partition& k) = 0;
  /// Splits each cluster into the parts that the edges connect.
  virtual Partition connected_parts(const Edges& edges, const Partition& k) = 0;
};

}  // namespace lacut::solver
