// Triangulation, and the incidence matrix B between triangles and their edges.
#pragma once

#include "solver/dual/cycles.hpp"

namespace lacut::solver {

/// A fan from the first node of each cycle, with all multipliers 0.
template <class Executor>
Triangles triangulate(Executor& executor, Array<Cycle> cycles, Index nodes, int longest) {
  const Cycle* cycle = cycles.data();
  Array<Triangle> all = executor.template collect<Triangle>(
      cycles.size(), la::checked_index(std::int64_t{longest - 2} * cycles.size()),
      [=] LACUT_PORTABLE(Index i, Sink<Triangle> & sink) {
        const Cycle& c = cycle[i];
        for (int corner = 2; corner < c.length; ++corner) {
          sink.push(make_triangle(c.nodes[0], c.nodes[corner - 1], c.nodes[corner]));
        }
      });
  cycles = {};
  const Triangle* unsorted = all.data();
  all = executor.template sort_by_row<Triangle>(
      all.size(), nodes, [=] LACUT_PORTABLE(Index i) { return unsorted[i]; });
  const Triangle* sorted = all.data();
  Triangles triangles;
  triangles.corners = executor.template collect<Triangle>(
      all.size(), all.size(), [=] LACUT_PORTABLE(Index i, Sink<Triangle> & sink) {
        if (i == 0 || sorted[i - 1] < sorted[i]) sink.push(sorted[i]);
      });
  triangles.costs =
      la::filled(executor, la::checked_index(std::int64_t{3} * triangles.size()), 0.0);
  return triangles;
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

  LACUT_PORTABLE bool operator<(const Side& other) const {
    return row != other.row ? row < other.row : column < other.column;
  }
};

template <class Executor>
Incidence incidence_of(Executor& executor, const Triangles& triangles, Index nodes) {
  const Triangle* corners = triangles.corners.data();
  const Index count = triangles.size();
  const Array<Side> sorted =
      executor.template sort_by_row<Side>(3 * count, nodes, [=] LACUT_PORTABLE(Index side) {
        if (side < count) return Side{corners[side].row, corners[side].middle, side};
        if (side < 2 * count)
          return Side{corners[side - count].row, corners[side - count].last, side};
        return Side{corners[side - 2 * count].middle, corners[side - 2 * count].last, side};
      });
  const Side* side = sorted.data();

  Incidence b;
  b.first_side = la::run_starts(executor, sorted);
  const Index* first = b.first_side.data();
  b.ends = Array<la::Position>(executor.memory(), b.first_side.size() - 1);
  b.edge_of_side = Array<Index>(executor.memory(), sorted.size());
  b.sides = Array<Index>(executor.memory(), sorted.size());
  la::Position* ends = b.ends.data();
  Index* edge_of_side = b.edge_of_side.data();
  Index* sides = b.sides.data();
  executor.for_each(la::Range(b.edges(), sorted.size()), [=] LACUT_PORTABLE(Index edge) {
    ends[edge] = {side[first[edge]].row, side[first[edge]].column};
    for (Index i = first[edge]; i < first[edge + 1]; ++i) {
      sides[i] = side[i].number;
      edge_of_side[side[i].number] = edge;
    }
  });
  return b;
}

}  // namespace lacut::solver
