// Where the edges of the triangles lie in A, whose rows are unsorted. An edge scans a short row for
// itself. The entries of a long row look themselves up among the edges, which are sorted.
#pragma once

#include "lacut/la/disjoint_sum.hpp"
#include "solver/steps.hpp"

namespace lacut::solver {

/// The two entries of an edge. Both are kNone for a chord, which A lacks.
struct EdgePlaces {
  Index upper;
  Index lower;
};

inline constexpr Index kLongestScannedRow = 128;

/// The entry at (row, column), or kNone if there is none or the row is long.
LACUT_PORTABLE inline Index scan_row(MatrixView a, Index entries, Index row, Index column) {
  constexpr Index kBlock = 16;  // compared at once, even past the row's end
  if (a.length(row) > kLongestScannedRow) return kNone;
  const Index end = a.end(row);
  Index e = a.begin(row);
  for (; e < end && e <= entries - kBlock; e += kBlock) {
    const Index* columns = a.columns + e;
    Index found = 0;
#pragma omp simd reduction(| : found)
    for (Index i = 0; i < kBlock; ++i) {
      found |= (i + 1) & -Index{la::all_of(columns[i] == column, i < end - e)};
    }
    if (found != 0) return e + found - 1;
  }
  for (; e < end; ++e) {
    if (a.columns[e] == column) return e;
  }
  return kNone;
}

/// Edges in ascending order, by their smaller node.
struct EdgeIndex {
  const la::Position* ends;
  const Index* first_edge;

  LACUT_PORTABLE Index find(Index low, Index high) const {
    Index edge = first_edge[low];
    Index count = first_edge[low + 1] - edge;
    if (count == 0) return kNone;
    for (; count > 1; count -= count / 2) {
      edge += la::select(ends[edge + count / 2].column <= high, count / 2, 0);
    }
    return ends[edge].column == high ? edge : kNone;
  }
};

template <class Executor>
Array<Index> first_edges(Executor& executor, const Array<la::Position>& edges, Index nodes) {
  Array<Index> firsts(executor.memory(), nodes + 1);
  Index* first = firsts.data();
  const la::Position* ends = edges.data();
  const Index count = edges.size();
  executor.for_each(count + 1, [=] LACUT_PORTABLE(Index edge) {
    const Index row_before = edge == 0 ? -1 : ends[edge - 1].row;
    const Index own_row = edge == count ? nodes : ends[edge].row;
    for (Index row = row_before + 1; row <= own_row; ++row) first[row] = edge;
  });
  return firsts;
}

template <class Executor>
void place_in_long_rows(Executor& executor, const Array<la::Position>& edges, const Matrix& matrix,
                        EdgePlaces* place) {
  const MatrixView a = matrix.view();
  const Array<Index> long_rows =
      la::indices_where(executor, matrix.rows(),
                        [=] LACUT_PORTABLE(Index u) { return a.length(u) > kLongestScannedRow; });
  if (long_rows.empty()) return;
  const Index* row = long_rows.data();
  const Array<Index> firsts = first_edges(executor, edges, matrix.rows());
  const EdgeIndex index{edges.data(), firsts.data()};
  const la::Range range(long_rows.size(), std::int64_t{kLongestScannedRow} * long_rows.size());
  executor.for_each(range, [=] LACUT_PORTABLE(Index i) {
    const Index u = row[i];
    for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
      const Index v = a.columns[e];
      const Index edge = index.find(std::min(u, v), std::max(u, v));
      if (edge != kNone) (u < v ? place[edge].upper : place[edge].lower) = e;
    }
  });
}

template <class Executor>
Array<EdgePlaces> places_of(Executor& executor, const Array<la::Position>& edges,
                            const Matrix& matrix) {
  const MatrixView a = matrix.view();
  const Index entries = matrix.entries();
  const la::Position* ends = edges.data();
  const Index last = edges.size() - 1;
  Array<EdgePlaces> places = la::tabulate<EdgePlaces>(
      executor, matrix.some_rows(edges.size()), [=] LACUT_PORTABLE(Index e) {
        constexpr Index kAhead = 8;
        la::prefetch(a.offsets + ends[std::min(e + 2 * kAhead, last)].column);
        la::prefetch(a.columns + a.begin(ends[std::min(e + kAhead, last)].column));
        la::prefetch(a.columns + a.begin(ends[std::min(e + kAhead, last)].row));
        return EdgePlaces{scan_row(a, entries, ends[e].row, ends[e].column),
                          scan_row(a, entries, ends[e].column, ends[e].row)};
      });
  place_in_long_rows(executor, edges, matrix, places.data());
  return places;
}

/// The chords that have a cost, as a matrix. It has no rows if there are none.
template <class Executor>
Matrix chords_of(Executor& executor, la::Products& products, const Array<la::Position>& edges,
                 const EdgePlaces* place, const Cost* cost, Index nodes) {
  const Array<Index> chords = la::indices_where(
      executor, edges.size(),
      [=] LACUT_PORTABLE(Index e) { return la::all_of(place[e].upper == kNone, cost[e] != 0); });
  if (chords.empty()) return {};
  const Index* chord = chords.data();
  const Index count = chords.size();
  const la::Position* ends = edges.data();
  const auto rows = la::tabulate<Index>(executor, count,
                                        [=] LACUT_PORTABLE(Index i) { return ends[chord[i]].row; });
  const auto columns = la::tabulate<Index>(
      executor, count, [=] LACUT_PORTABLE(Index i) { return ends[chord[i]].column; });
  const auto values =
      la::tabulate<Cost>(executor, count, [=] LACUT_PORTABLE(Index i) { return cost[chord[i]]; });
  return products.symmetrize({nodes, count, rows.data(), columns.data(), values.data()},
                             la::Grid::identity());
}

/// Writes the edges' costs into A, which gains the chords that have one.
template <class Executor>
void store_costs(Executor& executor, la::Products& products, const Array<la::Position>& edges,
                 const Array<EdgePlaces>& places, const Array<Cost>& costs, Matrix& matrix) {
  const EdgePlaces* place = places.data();
  const Cost* cost = costs.data();
  // Everything is allocated before A changes, so that a failure leaves it as it was.
  const Matrix chords = chords_of(executor, products, edges, place, cost, matrix.rows());
  Matrix extended = chords.entries() > 0 ? la::allocate_sum(executor, matrix, chords) : Matrix{};

  Cost* values = matrix.values.data();
  executor.for_each(edges.size(), [=] LACUT_PORTABLE(Index e) {
    if (place[e].upper != kNone) values[place[e].upper] = values[place[e].lower] = cost[e];
  });
  if (chords.entries() == 0) return;
  la::fill_sum(executor, matrix, chords, extended);
  matrix = std::move(extended);
}

}  // namespace lacut::solver
