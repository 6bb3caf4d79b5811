// The steps that raise the lower bound: the search for conflicted cycles, and message passing.
#pragma once

#include <array>

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

inline constexpr int kShortestCycle = 3;
inline constexpr int kLongestCycle = 5;

/// How many cycles each repulsive edge may keep. A search takes the most that its budget allows.
inline constexpr std::array<Index, 9> kQuotas{1, 2, 3, 4, 6, 8, 12, 16, la::kMaxIndex};

/// The choices for the number of edges that a search follows from each node.
inline constexpr std::array<Index, 12> kThinnings{6, 8, 10, 12, 16, 24, 32, 48, 64, 128, 512, 4096};

/// A budget never keeps a graph from having one cycle.
inline constexpr std::int64_t kTrianglesAlwaysAllowed = 3;

struct CycleRule {
  Seed seed = 0;
  int shortest = kShortestCycle;
  int longest = kShortestCycle;
  int neighbours = 0;  ///< strongest attractive edges searched at each node; 0: all
  double budget = 0;   ///< triangles for each repulsive edge; 0: any number
  Index most_per_edge = la::kMaxIndex;  ///< one of kQuotas
};

/// Three nodes in ascending order. The first is called `row` because triangles are sorted by it.
struct Triangle {
  Index row;
  Index middle;
  Index last;

  LACUT_PORTABLE std::array<Index, 3> sort_key() const { return {row, middle, last}; }
  LACUT_PORTABLE bool operator<(const Triangle& other) const {
    if (row != other.row) return row < other.row;
    return middle != other.middle ? middle < other.middle : last < other.last;
  }
};

LACUT_PORTABLE inline Triangle make_triangle(Index u, Index v, Index w) {
  const Index least = std::min(u, std::min(v, w));
  const Index most = std::max(u, std::max(v, w));
  return {least, u ^ v ^ w ^ least ^ most, most};
}

/// The least cost of the five ways to cut a triangle.
LACUT_PORTABLE inline Cost triangle_minimum(Cost ij, Cost ik, Cost jk) {
  const Cost two_cut = std::min(ij + ik, std::min(ij + jk, ik + jk));
  return std::min(std::min(two_cut, ij + ik + jk), 0.0);
}

struct Triangles {
  Array<Triangle> corners;
  /// c_t^λ = −λ_t. Side s of triangle t is at s · size() + t; the sides are ij, ik and jk.
  Array<Cost> costs;

  Index size() const { return corners.size(); }
  bool is_on_device() const { return corners.is_on_device(); }
  Triangles copy_to(la::Memory& memory) const {
    return {corners.copy_to(memory), costs.copy_to(memory)};
  }
};

/// What a cannot-link edge gives each of its triangles: more than they can ever use.
inline constexpr Cost kCannotLinkShare = -la::kGridTotal;

struct MessageRule {
  int iterations = 1;
  /// Whether the matrix already holds c^λ for the triangles' multipliers, and not c.
  bool is_reparametrised = false;
  /// The matrix is left with c + damping · (c^λ − c).
  double damping = 1;
};

class DualSteps {
 public:
  virtual ~DualSteps() = default;

  /// The largest k of kThinnings, or else the first, for which Σ min(k, attractive degree)² is
  /// within `work`. That sum is about the number of walks of two hops along each node's k
  /// strongest edges.
  virtual Index affordable_neighbours(const Matrix& a, double work) = 0;

  /// W⟨A⁻⟩ = (A⁺)ʰ on the pattern of A⁺, for cycles of `rule.longest` = h + 1 edges. Only the
  /// positions that some walk reaches are stored.
  virtual Matrix count_conflicts(const Matrix& a, const CycleRule& rule) = 0;

  /// `kept`, and the triangles of the conflicted cycles with multipliers of 0, distinct and in
  /// ascending order. If they exceed the budget, each repulsive edge keeps its widest cycles, and
  /// where even one for each is too many, only the widest of those stay.
  virtual Triangles separate(const Matrix& a, const CycleRule& rule, const Triangles& kept) = 0;

  /// Algorithm 2, from the triangles' multipliers on. Afterwards `a` holds c^λ, and has gained the
  /// chords that end with a cost. Returns LB(λ) − repulsion(a), which without damping is the
  /// triangles' part. If it throws, `a` is unchanged.
  virtual Cost pass_messages(Matrix& a, Triangles& triangles, const MessageRule& rule) = 0;

  /// The same triangles, with that share of each multiplier.
  virtual Triangles scale_multipliers(const Triangles& triangles, double share) = 0;

  /// LB(λ), where the part of each component of A⁺ is rounded up to a multiple of `unit`, as its
  /// objectives are. `reparametrised` holds c^λ. It is −∞ if A has a cannot-link edge, whose
  /// multipliers belong to no component.
  virtual Cost bound_by_components(const Matrix& a, const Matrix& reparametrised,
                                   const Triangles& triangles, Cost unit) = 0;

  /// Σ min(0, c) over the finite costs: the edges' part of LB(λ).
  virtual Cost repulsion(const Matrix& a) = 0;
};

}  // namespace lacut::solver
