// The steps that pack conflicted cycles of any length: each cycle's weakest cost moves from its
// edges into its triangles, and the bound rises by as much.
#pragma once

#include "solver/interfaces/dual.hpp"

namespace lacut::solver {

inline constexpr Index kFewestHops = kShortestCycle - 1;

/// Distances to an exit are measured up to here. Each hop is a pass over the nodes, and few paths
/// are more than twice as long.
inline constexpr std::uint8_t kFarFromExit = 24;

/// The paths of a batch claim their edges so many times. Each round packs about half of those that
/// still wait.
inline constexpr int kClaimRounds = 3;

/// A cycle's share on one of its triangles: `amount` repels on one side, and attracts on the
/// others.
struct PackedTriangle {
  Triangle corners;
  Index repulsive_side;
  Cost amount;
};

/// The side from the first to the last node repels. Each chord of a cycle then attracts in one
/// triangle and repels in the next.
LACUT_PORTABLE inline PackedTriangle packed_triangle(Index first, Index middle, Index last,
                                                     Cost amount) {
  const Triangle corners = make_triangle(first, middle, last);
  return {corners, middle == corners.last ? 0 : middle == corners.middle ? 1 : 2, amount};
}

/// What packing has left of the costs. One that falls below `least` counts as used up.
struct Residual {
  Cost least = 1;
  Matrix attraction;     ///< A⁺, with sorted rows and a stored zero for what is used up
  Array<Entry> demands;  ///< the upper triangle of −A⁻, in ascending order
  /// No path between the ends of the demand is shorter; kMaxIndex if none is wanted any more.
  Array<Index> fewest_hops;
  Array<Index> clusters;
  Array<std::uint8_t> hops_to_exit;  ///< see la::Regions
  Array<PackedTriangle> triangles;   ///< with room for more
  Index triangle_count = 0;
  Array<Index> claims;  ///< scratch space: the last ticket of a path for each entry
  Index tickets_so_far = 0;

  bool is_on_device() const { return attraction.is_on_device(); }
  Residual copy_to(la::Memory& memory) const {
    return {least,
            attraction.copy_to(memory),
            demands.copy_to(memory),
            fewest_hops.copy_to(memory),
            clusters.copy_to(memory),
            hops_to_exit.copy_to(memory),
            triangles.copy_to(memory),
            triangle_count,
            claims.copy_to(memory),
            tickets_so_far};
  }
};

struct BatchRule {
  Index most_hops = kFewestHops;
  /// Only the demands whose turn is below this take part.
  double share = 1;
  bool confines = false;  ///< see la::Regions
};

/// In [0, 1). Those below any share lie evenly among all demands, so their paths seldom meet.
LACUT_PORTABLE inline double turn_of(Index demand) {
  return (static_cast<std::uint32_t>(demand) * la::kGoldenRatio) * 0x1p-32;
}

/// A permutation of 0 … mask, for a mask of low bits. Of paths that collide, the highest wins.
LACUT_PORTABLE inline Index priority_of(Index path, Index mask) {
  return static_cast<Index>(static_cast<std::uint32_t>(path) * la::kOddMixer) & mask;
}

struct Packed {
  Cost gain = 0;
  Index collided = 0;  ///< paths that were not packed
  Index waiting = 0;   ///< demands that may still have a path within the same limit
  Index closed = 0;    ///< demands that were met or are hopeless

  LACUT_PORTABLE Packed operator+(const Packed& other) const {
    return {gain + other.gain, collided + other.collided, waiting + other.waiting,
            closed + other.closed};
  }
};

class PackingSteps {
 public:
  virtual ~PackingSteps() = default;

  /// Of the costs that are at least `least` in size. It has to be pruned before any search.
  virtual Residual residual_of(const Matrix& a, const Partition& clustering, Cost least) = 0;

  /// Removes what is used up, and the demands whose ends no attractive path joins. Measures the
  /// hops to the exits again, and raises `fewest_hops` by them. Returns how many demands are left.
  virtual Index prune(Residual& residual) = 0;

  /// The demands that may have a path within the rule's hops, in ascending order.
  virtual Array<Index> next_batch(const Residual& residual, const BatchRule& rule) = 0;

  /// A shortest attractive path for each demand of the batch.
  virtual la::Paths find_paths(const Residual& residual, const Array<Index>& batch,
                               const BatchRule& rule) = 0;

  /// In each of kClaimRounds rounds, a path that has the highest priority on all its edges, among
  /// those that still wait and have none used up, is packed. Each path is cut into triangles at its
  /// inner node with the least hash, and so on in both parts: paths that share a stretch then share
  /// its chords, and messages cross a long cycle in a logarithmic number of hops.
  virtual Packed pack_paths(Residual& residual, const Array<Index>& batch, const la::Paths& paths,
                            const BatchRule& rule) = 0;

  /// The packed triangles, added to those of `kept` that have any multiplier.
  virtual Triangles merge_triangles(const Residual& residual, const Triangles& kept) = 0;
};

}  // namespace lacut::solver
