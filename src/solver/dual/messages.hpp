// Algorithm 2: message passing between edges and triangles, with c^λ = c + Bᵀλ.
//
// Messages are truncated to whole numbers. That sends a little less than the paper does, which
// keeps every sum exact and still never lowers the bound.
#pragma once

#include "solver/dual/edge_places.hpp"
#include "solver/dual/triangles.hpp"

namespace lacut::solver {

/// m_{t→e}: the least cost of a triangle with the edge `own` cut, less the least with it joined.
LACUT_PORTABLE inline Cost min_marginal(Cost own, Cost second, Cost third) {
  const Cost both = second + third;
  const Cost least = std::min(std::min(second, third), both);
  return own + least - std::min(both, 0.0);
}

/// The least cost of the five ways to cut a triangle.
LACUT_PORTABLE inline Cost triangle_minimum(Cost ij, Cost ik, Cost jk) {
  const Cost two_cut = std::min(ij + ik, std::min(ij + jk, ik + jk));
  return std::min(std::min(two_cut, ij + ik + jk), 0.0);
}

/// The edges of B, each with what it held before any multiplier, so that c^λ = base − Bᵀ c_t^λ.
struct DualEdges {
  const Index* first_side;
  const Index* sides;
  const Cost* side_costs;
  const Cost* base;

  LACUT_PORTABLE Cost reparametrised(Index edge) const {
    Cost cost = base[edge];
    for (Index i = first_side[edge]; i < first_side[edge + 1]; ++i) cost -= side_costs[sides[i]];
    return cost;
  }
};

template <class Executor>
void iterate(Executor& executor, const Incidence& b, const DualEdges& edges, Array<Cost>& shares,
             Triangles& triangles) {
  Cost* share = shares.data();
  executor.for_each(la::Range(b.edges(), b.sides.size()),
                    [=] LACUT_PORTABLE(Index edge) { share[edge] = edges.reparametrised(edge); });
  executor.for_each_simd(b.edges(), [=] LACUT_PORTABLE(Index edge) {
    const Index degree = edges.first_side[edge + 1] - edges.first_side[edge];
    const Cost part = std::trunc(share[edge] / degree);
    share[edge] = part < kCannotLinkShare ? kCannotLinkShare : part;
  });

  const Index count = triangles.size();
  const Index* edge_of = b.edge_of_side.data();
  Cost* cost = triangles.costs.data();
  executor.for_each_simd(la::Range(count, b.sides.size()), [=] LACUT_PORTABLE(Index t) {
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
Cost triangles_bound(Executor& executor, const Incidence& b, const DualEdges& edges, Index count) {
  const Index* edge_of = b.edge_of_side.data();
  const Cost* cost = edges.side_costs;
  return la::sum<Cost>(executor, count, [=] LACUT_PORTABLE(Index t) {
    Cost bound = triangle_minimum(cost[t], cost[count + t], cost[2 * count + t]);
    // A cannot-link edge is always cut, so it pays its multipliers.
    for (Index side = t; side < 3 * count; side += count) {
      if (edges.base[edge_of[side]] == kCannotLink) bound -= cost[side];
    }
    return bound;
  });
}

template <class Executor>
Cost pass_messages(Executor& executor, la::Products& products, Matrix& matrix, Triangles& triangles,
                   const MessageRule& rule) {
  if (triangles.size() == 0) return 0;
  Incidence b = incidence_of(executor, triangles, matrix.rows());
  const Array<EdgePlaces> places = places_of(executor, b.ends, matrix);
  const EdgePlaces* place = places.data();
  const Cost* values = matrix.values.data();
  Array<Cost> bases = la::tabulate<Cost>(executor, b.edges(), [=] LACUT_PORTABLE(Index e) {
    return place[e].upper != kNone ? values[place[e].upper] : 0;
  });
  Array<Cost> shares(executor.memory(), b.edges());
  Cost* share = shares.data();
  const DualEdges edges{b.first_side.data(), b.sides.data(), triangles.costs.data(), bases.data()};

  for (int i = 0; i < rule.iterations && !rule.stop.is_due(); ++i) {
    iterate(executor, b, edges, shares, triangles);
  }

  const Cost bound = triangles_bound(executor, b, edges, triangles.size());
  executor.for_each(la::Range(b.edges(), b.sides.size()),
                    [=] LACUT_PORTABLE(Index e) { share[e] = edges.reparametrised(e); });
  bases = {};
  b = {.ends = std::move(b.ends), .edge_of_side = {}, .first_side = {}, .sides = {}};
  store_costs(executor, products, b.ends, places, shares, matrix);
  return bound;
}

template <class Executor>
Cost repulsion(Executor& executor, const Matrix& matrix) {
  const Cost* values = matrix.values.data();
  const la::SumAndCount both_ways = executor.sum_where(
      matrix.entries(), [=] LACUT_PORTABLE(Index e) { return values[e]; },
      [] LACUT_PORTABLE(Cost cost) { return la::all_of(kCannotLink < cost, cost < 0); });
  return both_ways.sum / 2;
}

}  // namespace lacut::solver
