// From packed paths to the triangles and multipliers of the dual.
#pragma once

#include "solver/interfaces/packing.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

/// The triangle whose apex is the inner node i of the path begin … end − 1. It reaches to the
/// nearest nodes on both sides at which the path was cut earlier.
LACUT_PORTABLE inline PackedTriangle triangle_at(View<const Index> node, Index begin, Index i,
                                                 Index end, Cost amount) {
  const std::uint32_t hash = la::scramble(node[i]);
  Index left = i - 1;
  Index right = i + 1;
  while (left > begin && la::scramble(node[left]) > hash) --left;
  while (right + 1 < end && la::scramble(node[right]) > hash) ++right;
  return packed_triangle(node[left], node[i], node[right], amount);
}

template <class Executor>
void append_triangles(Executor& executor, const la::Paths& paths, const Array<Cost>& amounts,
                      Residual& residual) {
  const View<const Index> start = paths.starts.view();
  const View<const Cost> amount = amounts.view();
  // A path that collided is kept with no amount. Messages may yet share the capacity out better.
  const Array<Index> firsts = executor.starts_of(amounts.size(), [=] LACUT_BODY(Index path) {
    return std::max(start[path + 1] - start[path] - 2, 0);
  });
  const Index added = firsts.read_last();
  const Index before = residual.triangle_count;
  const Index count = la::checked_index(std::int64_t{before} + added);
  if (count > residual.triangles.size()) {
    Array<PackedTriangle> larger(executor.memory(),
                                 la::checked_index(std::int64_t{count} + before));
    executor.for_each(before, [to = larger.view(), from = residual.triangles.view()] LACUT_BODY(
                                  Index t) { to[t] = from[t]; });
    residual.triangles = std::move(larger);
  }
  executor.for_each_in_segments(
      firsts, added,
      [=, first = firsts.view(), node = paths.nodes.view(),
       triangle = residual.triangles.view()] LACUT_BODY(Index path, Index t) {
        const Index apex = start[path] + 1 + (t - first[path]);
        triangle[before + t] = triangle_at(node, start[path], apex, start[path + 1], amount[path]);
      });
  residual.triangle_count = count;
}

/// A packed triangle, or from the packed ones' count on a kept one.
struct NumberedTriangle : Triangle {
  Index number;
};

struct SideCosts {
  std::array<Cost, 3> of{};

  LACUT_PORTABLE SideCosts operator+(const SideCosts& other) const {
    return {{of[0] + other.of[0], of[1] + other.of[1], of[2] + other.of[2]}};
  }
};

template <class Executor>
Triangles summed_triangles(Executor& executor, const Residual& residual, const Triangles& kept) {
  const Index packed_count = residual.triangle_count;
  const View<const PackedTriangle> packed = residual.triangles.view();
  const auto costs_of = [packed_count, packed, count = kept.size(),
                         cost = kept.costs.view()] LACUT_BODY(Index number) {
    const Index t = number - packed_count;
    if (t >= 0) return SideCosts{{cost[t], cost[count + t], cost[2 * count + t]}};
    const Cost amount = packed[number].amount;
    const Index side = packed[number].repulsive_side;
    return SideCosts{
        {side == 0 ? -amount : amount, side == 1 ? -amount : amount, side == 2 ? -amount : amount}};
  };
  const Array<Index> in_use = executor.indices_where(kept.size(), [=] LACUT_BODY(Index t) {
    const SideCosts costs = costs_of(packed_count + t);
    return costs.of[0] != 0 || costs.of[1] != 0 || costs.of[2] != 0;
  });
  const Index total = la::checked_index(std::int64_t{packed_count} + in_use.size());
  if (total == 0) return {};
  const auto sorted = executor.template sort_by_row<NumberedTriangle>(
      total, residual.attraction.rows(),
      [=, used = in_use.view(), corners = kept.corners.view()] LACUT_BODY(Index i) {
        if (i < packed_count) return NumberedTriangle{packed[i].corners, i};
        return NumberedTriangle{corners[used[i - packed_count]],
                                packed_count + used[i - packed_count]};
      });

  const Array<Index> runs = la::run_starts(executor, sorted);
  const Index count = runs.size() - 1;
  Triangles sum{{executor.memory(), count},
                {executor.memory(), la::checked_index(std::int64_t{3} * count)}};
  const View<const NumberedTriangle> triangle = sorted.view();
  executor.reduce_segments(
      runs, total, SideCosts{}, [=] LACUT_BODY(Index i) { return costs_of(triangle[i].number); },
      la::Plus{},
      [=, run = runs.view(), corners = sum.corners.view(), cost = sum.costs.view()] LACUT_BODY(
          Index t, const SideCosts& costs) {
        corners[t] = static_cast<const Triangle&>(triangle[run[t]]);
        for (Index side = 0; side < 3; ++side) cost[side * count + t] = costs.of[side];
      });
  return sum;
}

}  // namespace lacut::solver
