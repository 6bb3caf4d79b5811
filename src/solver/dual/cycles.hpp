// Conflicted cycles by masked products: W⟨A⁻⟩ = (A⁺)ʰ over (max, min), for h = 2, 3, 4.
//
// A⁺ is thinned to each node's strongest edges, which bounds the work on hubs. Each repulsive edge
// keeps its widest cycle, and of equally wide ones the shortest.
#pragma once

#include "lacut/la/triplets.hpp"
#include "solver/dual/strongest.hpp"

namespace lacut::solver {

/// The widest cycle through the repulsive edge (u, v).
struct Conflict {
  Index u;
  Index v;
  Width width;   ///< the smallest |cost| on the cycle
  Index middle;  ///< where the two factors of the product meet
  int hops;
};

inline constexpr int kFewestHops = 2;
inline constexpr int kMostHops = 4;

/// The upper triangle of A⁻, without the edges at which no walk in S can start or end.
template <class Executor>
Array<la::MaskEntry> repulsive_edges(Executor& executor, const Matrix& a,
                                     const la::WidthMatrix& strongest, Seed seed) {
  const la::CsrView<Width> s = strongest.view();
  return executor.template collect_entries<la::MaskEntry>(
      a, a.entries() / 2, IsUpperRepulsive{},
      [=] LACUT_PORTABLE(const Entry& e, Sink<la::MaskEntry>& sink) {
        sink.push_if(la::all_of(s.length(e.row) != 0, s.length(e.column) != 0),
                     {e.row, e.column, edge_width(e.row, e.column, e.value, seed)});
      });
}

/// A cycle is no wider than its repulsive edge. Where it is that wide, the search is over.
template <class Executor>
void close_walks(Executor& executor, Array<Witness>& walks, Array<la::MaskEntry>& mask) {
  Witness* walk = walks.data();
  la::MaskEntry* edge = mask.data();
  executor.for_each(walks.size(), [=] LACUT_PORTABLE(Index i) {
    if (walk[i] == 0 || la::width_of(walk[i]) < edge[i].width) return;
    walk[i] = la::make_witness(edge[i].width, la::node_of(walk[i]));
    edge[i].width = 0;
  });
}

template <class Executor>
Array<Conflict> widest_conflicts(Executor& executor, la::Products& products, const Matrix& a,
                                 const la::WidthMatrix& strongest, const CycleRule& rule) {
  Array<la::MaskEntry> mask = repulsive_edges(executor, a, strongest, rule.seed);
  const int longest = rule.longest;
  std::array<Array<Witness>, kMostHops + 1> walks_by_hops;
  std::array<const Witness*, kMostHops + 1> walks{};
  for (int hops = kFewestHops; hops < longest; ++hops) {
    if (rule.stop.cuts_short(a)) return {};
    walks_by_hops[hops] = products.widest_walks(strongest, mask, hops);
    close_walks(executor, walks_by_hops[hops], mask);
    walks[hops] = walks_by_hops[hops].data();
  }
  const la::MaskEntry* edge = mask.data();
  return executor.template collect<Conflict>(
      mask.size(), mask.size(), [=] LACUT_PORTABLE(Index i, Sink<Conflict> & sink) {
        int best_hops = kFewestHops;
        Width best = 0;
        for (int hops = kFewestHops; hops < longest; ++hops) {
          const Width width = la::width_of(walks[hops][i]);
          best_hops = la::select(width > best, hops, best_hops);
          best = std::max(best, width);
        }
        if (best == 0) return;
        sink.push({edge[i].row, edge[i].column, best, la::node_of(walks[best_hops][i]), best_hops});
      });
}

/// The least width for which the cycles at least that wide have no more than `budget` triangles.
template <class Executor>
Width width_within_budget(Executor& executor, const Array<Conflict>& conflicts,
                          std::int64_t budget) {
  const Conflict* conflict = conflicts.data();
  Width too_narrow = 0;
  Width wide_enough = ~Width{0};
  for (Width trial = 1; trial > too_narrow; trial = too_narrow + (wide_enough - too_narrow) / 2) {
    const auto triangles =
        la::sum<std::int64_t>(executor, conflicts.size(), [=] LACUT_PORTABLE(Index i) {
          return std::int64_t{conflict[i].width >= trial ? conflict[i].hops - 1 : 0};
        });
    (triangles <= budget ? wide_enough : too_narrow) = trial;
  }
  return wide_enough;
}

/// A simple cycle: attractive edges along the nodes, and a repulsive one from the last to the
/// first.
struct Cycle {
  std::array<Index, 5> nodes;
  int length;
};

LACUT_PORTABLE inline Cycle trace_cycle(la::CsrView<Width> s, const Conflict& c) {
  if (c.hops == 2) return {{c.u, c.middle, c.v}, 3};
  const Index after_u = la::node_of(la::widest_two_hops(s, c.u, c.middle));
  if (c.hops == 3) return {{c.u, after_u, c.middle, c.v}, 4};
  const Index before_v = la::node_of(la::widest_two_hops(s, c.v, c.middle));
  // P has no diagonal, so this is the only way in which a walk can repeat a node.
  if (after_u == before_v) return {{c.u, after_u, c.v}, 3};
  return {{c.u, after_u, c.middle, before_v, c.v}, 5};
}

/// Drops the narrowest cycles, until there are `per_edge` triangles for each repulsive edge.
template <class Executor>
void apply_budget(Executor& executor, const Matrix& a, double per_edge,
                  Array<Conflict>& conflicts) {
  const auto needed = std::int64_t{kMostHops - 1} * conflicts.size();
  const Cost* cost = a.values.data();
  const la::SumAndCount both_ways = executor.sum_where(
      a.entries(), [=] LACUT_PORTABLE(Index e) { return cost[e]; },
      [] LACUT_PORTABLE(Cost value) { return value < 0; });
  const auto budget = static_cast<std::int64_t>(std::ceil(per_edge * (both_ways.count / 2)));
  if (needed <= budget) return;
  const Width least =
      width_within_budget(executor, conflicts, std::max(budget, kTrianglesAlwaysAllowed));
  executor.rewrite(conflicts, [=] LACUT_PORTABLE(const Conflict& c, Sink<Conflict>& sink) {
    sink.push_if(c.width >= least, c);
  });
}

template <class Executor>
Array<Cycle> conflicted_cycles(Executor& executor, la::Products& products, const Matrix& a,
                               const CycleRule& rule) {
  const la::WidthMatrix strongest = strongest_attractions(executor, a, rule);
  Array<Conflict> conflicts = widest_conflicts(executor, products, a, strongest, rule);
  if (rule.stop.cuts_short(a)) return {};
  if (rule.budget > 0 && rule.budget < rule.longest - 2) {
    apply_budget(executor, a, rule.budget, conflicts);
  }
  const Conflict* conflict = conflicts.data();
  const la::CsrView<Width> s = strongest.view();
  return la::tabulate<Cycle>(executor, strongest.some_rows(conflicts.size()),
                             [=] LACUT_PORTABLE(Index i) { return trace_cycle(s, conflict[i]); });
}

}  // namespace lacut::solver
