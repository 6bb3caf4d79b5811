// The steps of the solver. The loops that join them are written once against this interface;
// `ParallelSteps` implements it over an executor, and the reference does so again, plainly.
//
// Costs are whole numbers (see la::Grid), or −∞ for a cannot-link edge. Every partition that a step
// returns numbers its clusters by their first node.
#pragma once

#include <functional>

#include "lacut/la/products.hpp"

namespace lacut::solver {

using la::Array;
using la::Entry;
using la::Index;
using la::kNone;
using la::Matrix;
using la::MatrixView;
using la::Partition;
using la::Sink;
using Cost = double;
using Seed = std::uint32_t;
using Edges = la::Coordinates;

inline constexpr Cost kCannotLink = -la::kInfinity;

/// The upper triangles of A⁺ and of A⁻, which hold each edge once.
struct IsUpperAttractive {
  LACUT_PORTABLE bool operator()(const Entry& e) const {
    return la::all_of(e.row < e.column, 0 < e.value);
  }
};
struct IsUpperRepulsive {
  LACUT_PORTABLE bool operator()(const Entry& e) const {
    return la::all_of(e.row < e.column, e.value < 0);
  }
};

/// Polled inside long steps. Once it holds, a step returns at once, with a valid but poorer result.
struct Stop {
  std::function<bool()> is_due = [] { return false; };

  /// A step on a small matrix is over soon enough.
  bool cuts_short(const Matrix& a) const { return a.entries() > (1 << 21) && is_due(); }
};

struct MatchRule {
  Seed seed = 0;
  double floor = 0;  ///< edges below this share of the mean attractive cost are ignored
  int rounds = 1;
  std::uint32_t blur = 0;             ///< see edge_rank
  const Partition* within = nullptr;  ///< if set, only edges inside its clusters match
  /// Every offer joins, mutual or not. That shrinks hubs too, but pays no heed to conflicts.
  bool joins_all_offers = false;
};

struct ForestRule {
  Seed seed = 0;
  std::uint32_t blur = 0;
  Stop stop{};
};

struct CycleRule {
  Seed seed = 0;
  int longest = 3;
  int neighbours = 0;  ///< strongest attractive edges searched at each node; 0: all
  double budget = 0;   ///< triangles for each repulsive edge; 0: any number
  Stop stop{};
};

/// A budget never keeps a graph from having one cycle.
inline constexpr std::int64_t kTrianglesAlwaysAllowed = 3;

/// Three nodes in ascending order. The first is called `row` because triangles are sorted by it.
struct Triangle {
  Index row;
  Index middle;
  Index last;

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

struct Triangles {
  Array<Triangle> corners;
  /// c_t^λ = −λ_t. Side s of triangle t is at s · size() + t; the sides are ij, ik and jk.
  Array<Cost> costs;

  Index size() const { return corners.size(); }
  Triangles copy_to(la::Memory& memory) const {
    return {corners.copy_to(memory), costs.copy_to(memory)};
  }
};

/// What a cannot-link edge gives each of its triangles: more than they can ever use.
inline constexpr Cost kCannotLinkShare = -la::kGridTotal;

struct MessageRule {
  int iterations = 1;
  Stop stop{};
};

/// A clustering under local search. Node v may found one cluster, labelled `first_new_label` + v.
struct MoveState {
  enum Flag : std::uint8_t { kHasFounded = 1, kResting = 2 };

  Partition clustering;
  Index first_new_label = 0;
  Array<std::uint8_t> awake;  ///< the active set: nodes whose best move may have changed
  Array<std::uint8_t> flags;
  Array<Index> proposal_of;  ///< a round's scratch space: all kNone between rounds

  MoveState copy_to(la::Memory& memory) const {
    return {clustering.copy_to(memory), first_new_label, awake.copy_to(memory),
            flags.copy_to(memory), proposal_of.copy_to(memory)};
  }
};

struct MoveRule {
  Seed seed = 0;
  /// Above 0, this share of the nodes also takes a losing move, and then rests for a round.
  double daring_share = 0;
  double daring_loss = 0;  ///< the most that such a move loses, as a share of the node's own pull
};

struct MoveRound {
  Cost gain = 0;  ///< by how much the objective fell
  Index moved = 0;
  Index examined = 0;
};

class Steps {
 public:
  virtual ~Steps() = default;

  /// A, with parallel edges summed and self-loops dropped. Must-link edges cost 0.
  virtual Matrix assemble(const Edges& edges, const la::Grid& grid) = 0;

  /// Pairs of nodes that pick each other as their strongest free neighbour.
  virtual Partition match(const Matrix& a, const MatchRule& rule) = 0;

  /// The trees of the maximum spanning forest of A⁺, less the weakest edge on the path of each
  /// repulsive edge.
  virtual Partition forest(const Matrix& a, const ForestRule& rule) = 0;

  virtual la::Contraction contract(const Matrix& a, const Partition& k) = 0;

  /// The same for a caller who is done with A, and whose K numbers clusters by their first node.
  virtual la::Contraction consume_and_contract(Matrix a, const Partition& k) {
    return contract(a, k);
  }

  /// K₁ K₂.
  virtual Partition compose(const Partition& first, const Partition& second) = 0;

  /// The distinct triangles of one conflicted cycle for each repulsive edge, in ascending order.
  virtual Triangles separate(const Matrix& a, const CycleRule& rule) = 0;

  /// Algorithm 2, from the triangles' multipliers on. `a` holds c before and c^λ after, when it has
  /// gained the chords that end with a cost.
  /// Returns the triangles' part of LB(λ). If it throws, `a` is unchanged.
  virtual Cost pass_messages(Matrix& a, Triangles& triangles, const MessageRule& rule) = 0;

  /// Σ min(0, c) over the finite costs: the edges' part of LB(λ).
  virtual Cost repulsion(const Matrix& a) = 0;

  /// One synchronous round of node moves.
  virtual MoveRound move_nodes(const Matrix& a, MoveState& state, const MoveRule& rule) = 0;

  /// Splits each cluster into the parts that the edges connect.
  virtual Partition connected_parts(const Edges& edges, const Partition& k) = 0;
};

}  // namespace lacut::solver
