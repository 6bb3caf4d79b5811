// Triangulation, and the incidence matrix B between triangles and their edges.
#pragma once

#include "solver/interfaces/dual.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

/// One triangle on the repulsive edge, and one for each half of two hops. Cycles that share a half
/// or the node where their halves meet then share triangles.
LACUT_PORTABLE inline la::Maybe<Triangle> triangle_of(const la::Walk& walk, int number) {
  const Index end = number == 2 ? walk.last : walk.first;
  const Index other = number == 0 ? walk.last : number == 1 ? walk.after_first : walk.before_last;
  return keep_if(la::all_of(walk.width > 0, other != kNone),
                 make_triangle(end, other, walk.middle));
}

/// Those of the cycles, which have up to `longest` edges, and the kept ones, in ascending order.
template <class Executor>
Array<Triangle> distinct_triangles(Executor& executor, Array<la::Walk> cycles, int longest,
                                   const Array<Triangle>& kept, Index nodes) {
  const int per_cycle = longest - 2;
  Array<Triangle> all = executor.template collect<Triangle>(
      per_cycle * cycles.size(), [per_cycle, cycle = cycles.view()] LACUT_BODY(Index i) {
        return triangle_of(cycle[i / per_cycle], i % per_cycle);
      });
  cycles = {};
  all = executor.template sort_by_row<Triangle>(
      la::checked_index(std::int64_t{all.size()} + kept.size()), nodes,
      [count = all.size(), found = all.view(), old = kept.view()] LACUT_BODY(Index i) {
        return i < count ? found[i] : old[i - count];
      });
  const Array<Index> runs = la::run_starts(executor, all);
  return la::tabulate<Triangle>(
      executor, runs.size() - 1,
      [sorted = all.view(), run = runs.view()] LACUT_BODY(Index i) { return sorted[run[i]]; });
}

/// The kept triangles are among the corners, and keep their multipliers. The others start at 0.
template <class Executor>
Triangles with_multipliers(Executor& executor, Array<Triangle> corners, const Triangles& kept) {
  const Index count = corners.size();
  const Index kept_count = kept.size();
  Array<Cost> costs = la::filled(executor, la::checked_index(std::int64_t{3} * count), 0.0);
  executor.for_each(kept_count, [=, all = corners.view(), cost = costs.view(),
                                 old = kept.corners.view(),
                                 old_cost = kept.costs.view()] LACUT_BODY(Index t) {
    const Index place =
        la::partition_point(t, t + count - kept_count, [&](Index i) { return all[i] < old[t]; });
    for (Index side = 0; side < 3; ++side)
      cost[side * count + place] = old_cost[side * kept_count + t];
  });
  return {std::move(corners), std::move(costs)};
}

/// B has a row for each side of each triangle, and a column for each edge that lies in one.
struct Incidence {
  Array<la::Position> ends;   ///< of each edge, in ascending order
  Array<Index> edge_of_side;  ///< B
  Array<Index> first_side;    ///< Bᵀ in compressed rows, with `sides`
  Array<Index> sides;

  Index edges() const { return ends.size(); }
};

struct Side {
  Index row;
  Index column;
  Index number;

  LACUT_PORTABLE std::array<Index, 2> sort_key() const { return {row, column}; }
  LACUT_PORTABLE bool operator<(const Side& other) const {
    return row != other.row ? row < other.row : column < other.column;
  }
};

template <class Executor>
Incidence incidence_of(Executor& executor, const Triangles& triangles, Index nodes) {
  const Index count = triangles.size();
  const auto side_of = [count, corners = triangles.corners.view()] LACUT_BODY(Index side) {
    if (side < count) return Side{corners[side].row, corners[side].middle, side};
    if (side < 2 * count) return Side{corners[side - count].row, corners[side - count].last, side};
    return Side{corners[side - 2 * count].middle, corners[side - 2 * count].last, side};
  };
  const Array<Side> sorted = executor.template sort_by_row<Side>(3 * count, nodes, side_of);
  Array<Index> runs = la::run_starts(executor, sorted);
  la::Memory& memory = executor.memory();
  Incidence b{
      {memory, runs.size() - 1}, {memory, sorted.size()}, std::move(runs), {memory, sorted.size()}};
  executor.for_each_in_segments(
      b.first_side, sorted.size(),
      [side = sorted.view(), first = b.first_side.view(), ends = b.ends.view(),
       sides = b.sides.view(),
       edge_of_side = b.edge_of_side.view()] LACUT_BODY(Index edge, Index i) {
        if (i == first[edge]) ends[edge] = {side[i].row, side[i].column};
        sides[i] = side[i].number;
        edge_of_side[side[i].number] = edge;
      });
  return b;
}

}  // namespace lacut::solver
