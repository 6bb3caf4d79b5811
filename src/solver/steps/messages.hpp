// Algorithm 2: message passing between edges and triangles, with c^λ = c + Bᵀλ.
//
// Messages are truncated to whole numbers. That sends a little less than the paper does, which
// keeps every sum exact and still never lowers the bound.
#pragma once

#include "solver/steps/triangles.hpp"

namespace lacut::solver {

/// m_{t→e}: the least cost of a triangle with the edge `own` cut, less the least with it joined.
LACUT_PORTABLE inline Cost min_marginal(Cost own, Cost second, Cost third) {
  const Cost both = second + third;
  const Cost least = std::min(std::min(second, third), both);
  return own + least - std::min(both, 0.0);
}

/// finish(e, (Bᵀ c_t^λ)(e)): what the triangles hold of each edge's cost.
template <class Executor, class Finish>
void sum_sides(Executor& executor, const Incidence& b, const Triangles& triangles, Finish finish) {
  executor.reduce_segments(
      b.first_side, b.sides.size(), 0.0,
      [cost = triangles.costs.view(), side = b.sides.view()] LACUT_BODY(Index i) {
        return cost[side[i]];
      },
      la::Plus{}, finish);
}

/// Each edge shares c^λ out among its triangles, and each triangle sends back its min-marginals.
template <class Executor>
void iterate(Executor& executor, const Incidence& b, View<const Cost> original, View<Cost> share,
             Triangles& triangles) {
  sum_sides(
      executor, b, triangles, [=, first = b.first_side.view()] LACUT_BODY(Index edge, Cost held) {
        const Cost part = std::trunc((original[edge] - held) / (first[edge + 1] - first[edge]));
        share[edge] = part < kCannotLinkShare ? kCannotLinkShare : part;
      });
  const Index count = triangles.size();
  executor.for_each_simd(
      la::Range(count, b.sides.size()),
      [=, edge_of = b.edge_of_side.view(), cost = triangles.costs.view()] LACUT_BODY(Index t) {
        Cost ij = cost[t] + share[edge_of[t]];
        Cost ik = cost[count + t] + share[edge_of[count + t]];
        Cost jk = cost[2 * count + t] + share[edge_of[2 * count + t]];
        ij -= std::trunc(min_marginal(ij, ik, jk) / 3);
        ik -= std::trunc(min_marginal(ik, ij, jk) / 2);
        jk -= min_marginal(jk, ij, ik);
        ij -= std::trunc(min_marginal(ij, ik, jk) / 2);
        ik -= min_marginal(ik, ij, jk);
        ij -= min_marginal(ij, ik, jk);
        cost[t] = ij;
        cost[count + t] = ik;
        cost[2 * count + t] = jk;
      });
}

template <class Executor>
Cost triangles_bound(Executor& executor, const Incidence& b, View<const Cost> original,
                     const Triangles& triangles) {
  const Index count = triangles.size();
  return la::sum<Cost>(
      executor, count,
      [=, edge_of = b.edge_of_side.view(), cost = triangles.costs.view()] LACUT_BODY(Index t) {
        Cost bound = triangle_minimum(cost[t], cost[count + t], cost[2 * count + t]);
        // A cannot-link edge is always cut, so it pays its multipliers.
        for (Index side = t; side < 3 * count; side += count) {
          if (original[edge_of[side]] == kCannotLink) bound -= cost[side];
        }
        return bound;
      });
}

/// The cost of each edge of B before any multiplier. A chord, which A lacks, has none.
template <class Executor>
Array<Cost> original_costs(Executor& executor, const Matrix& a, const Incidence& b,
                           const Array<la::EntryPair>& places, const Triangles& triangles,
                           bool is_reparametrised) {
  const auto stored = [value = a.values.view(), place = places.view()] LACUT_BODY(Index edge) {
    return place[edge].upper != kNone ? value[place[edge].upper] : 0;
  };
  if (!is_reparametrised) return la::tabulate<Cost>(executor, b.edges(), stored);
  Array<Cost> costs(executor.memory(), b.edges());
  sum_sides(executor, b, triangles,
            [stored, cost = costs.view()] LACUT_BODY(Index edge, Cost held) {
              cost[edge] = stored(edge) + held;
            });
  return costs;
}

/// Turns c into c + damping · (c^λ − c). Returns how much more repulsion c^λ has than that.
template <class Executor>
Cost reparametrise(Executor& executor, const Incidence& b, const Triangles& triangles,
                   double damping, View<Cost> cost) {
  if (damping == 1) {
    sum_sides(executor, b, triangles,
              [cost] LACUT_BODY(Index edge, Cost held) { cost[edge] -= held; });
    return 0;
  }
  Array<Cost> sums(executor.memory(), b.edges());
  const View<Cost> held = sums.view();
  sum_sides(executor, b, triangles,
            [held] LACUT_BODY(Index edge, Cost total) { held[edge] = total; });
  return la::sum<Cost>(executor, b.edges(), [=] LACUT_BODY(Index edge) {
    if (cost[edge] == kCannotLink) return 0.0;
    const Cost undamped = cost[edge] - held[edge];
    cost[edge] -= std::trunc(damping * held[edge]);
    return std::min(undamped, 0.0) - std::min(cost[edge], 0.0);
  });
}

/// Writes the edges' costs into A, which gains the chords that have one.
template <class Executor>
void store_costs(Machine<Executor> machine, const Array<la::Position>& edges,
                 const Array<la::EntryPair>& places, View<const Cost> cost, Matrix& a) {
  Executor& executor = machine.executor;
  const View<const la::EntryPair> place = places.view();
  // Everything is allocated before A changes, so that a failure leaves it as it was.
  Array<Entry> list =
      executor.template collect<Entry>(edges.size(), [=, ends = edges.view()] LACUT_BODY(Index e) {
        return keep_if(la::all_of(place[e].upper == kNone, cost[e] != 0),
                       Entry{ends[e].row, ends[e].column, cost[e]});
      });
  const Matrix chords =
      list.empty() ? Matrix{}
                   : symmetric_matrix(machine, a.rows(), std::move(list), la::Grid::identity());
  Matrix extended = chords.entries() > 0 ? la::allocate_sum(executor, a, chords) : Matrix{};

  executor.for_each(edges.size(), [=, value = a.values.view()] LACUT_BODY(Index e) {
    if (place[e].upper != kNone) value[place[e].upper] = value[place[e].lower] = cost[e];
  });
  if (chords.entries() == 0) return;
  fill_sum(executor, a, chords, extended);
  a = std::move(extended);
}

}  // namespace lacut::solver
