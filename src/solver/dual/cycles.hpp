// Conflicted cycles by masked products: W⟨A⁻⟩ = (A⁺)ʰ over (max, min), for h = 2, 3, 4.
//
// A⁺ is thinned to each node's strongest edges, which bounds the work on hubs. Each repulsive edge
// keeps its widest cycle, and of equally wide ones the shortest.
#pragma once

#include "lacut/la/triplets.hpp"
#include "solver/dual/strongest.hpp"

namespace lacut::solver {

/// The best cycle so far through the repulsive edge (u, v).
struct Conflict {
  Index u;
  Index v;
  Width repulsion;
  Width width;   ///< the smallest |cost| on the cycle; 0 if there is none yet
  Index middle;  ///< where the two factors of the product meet
  int hops;
};

/// The upper triangle of A⁻.
template <class Executor>
Array<Conflict> repulsive_edges(Executor& executor, const Matrix& matrix, Seed seed) {
  return executor.template collect_entries<Conflict>(
      matrix, matrix.entries() / 2, IsUpperRepulsive{},
      [=] LACUT_PORTABLE(const Entry& e, Sink<Conflict>& sink) {
        sink.push({e.row, e.column, edge_width(e.row, e.column, e.value, seed), 0, kNone, 0});
      });
}

/// Gives each conflict a cycle of `hops` attractive edges, if that is wider than the one it has.
template <class Executor>
void widen(Executor& executor, la::Products& products, const la::WidthMatrix& strongest, int hops,
           Array<Conflict>& conflicts) {
  const la::CsrView<Width> s = strongest.view();
  Conflict* conflict = conflicts.data();
  const Array<Index> open_conflicts =
      la::indices_where(executor, conflicts.size(), [=] LACUT_PORTABLE(Index i) {
        const Conflict& c = conflict[i];
        return la::all_of(c.width<c.repulsion, s.length(c.u)> 0, s.length(c.v) > 0);
      });
  const Index* open = open_conflicts.data();
  const Array<la::Position> mask =
      la::tabulate<la::Position>(executor, open_conflicts.size(), [=] LACUT_PORTABLE(Index i) {
        return la::Position{conflict[open[i]].u, conflict[open[i]].v};
      });
  const Array<Witness> walks = products.widest_walks(strongest, mask, hops);
  const Witness* walk = walks.data();
  executor.for_each(mask.size(), [=] LACUT_PORTABLE(Index i) {
    Conflict& c = conflict[open[i]];
    const Width width = std::min(la::width_of(walk[i]), c.repulsion);
    if (width > c.width) c = {c.u, c.v, c.repulsion, width, la::node_of(walk[i]), hops};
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

template <class Executor>
Array<Cycle> conflicted_cycles(Executor& executor, la::Products& products, const Matrix& a,
                               const CycleRule& rule) {
  const la::WidthMatrix strongest = strongest_attractions(executor, a, rule);
  Array<Conflict> conflicts = repulsive_edges(executor, a, rule.seed);
  for (int hops = 2; hops < rule.longest; ++hops) {
    if (rule.stop.cuts_short(a)) return {};
    widen(executor, products, strongest, hops, conflicts);
  }
  if (rule.stop.cuts_short(a)) return {};
  Width least = 1;
  if (rule.budget > 0 && rule.budget < rule.longest - 2) {
    const auto budget = static_cast<std::int64_t>(std::ceil(rule.budget * conflicts.size()));
    least = width_within_budget(executor, conflicts, std::max(budget, kTrianglesAlwaysAllowed));
  }
  const Conflict* conflict = conflicts.data();
  const Array<Index> kept_conflicts =
      la::indices_where(executor, conflicts.size(),
                        [=] LACUT_PORTABLE(Index i) { return conflict[i].width >= least; });
  const Index* kept = kept_conflicts.data();
  const la::CsrView<Width> s = strongest.view();
  return la::tabulate<Cycle>(
      executor, strongest.some_rows(kept_conflicts.size()),
      [=] LACUT_PORTABLE(Index i) { return trace_cycle(s, conflict[kept[i]]); });
}

}  // namespace lacut::solver
