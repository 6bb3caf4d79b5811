// S: each node's strongest attractive edges, as widths. Searching S and not A⁺ bounds the work on
// hubs.
#pragma once

#include "lacut/la/algorithms.hpp"
#include "solver/ranking.hpp"

namespace lacut::solver {

using la::Width;
using la::Witness;

/// A row of S, to be filled with the entries of row u of A⁺ that have the largest (width, column).
struct StrongestRow {
  MatrixView a;
  Index u;
  Seed seed;
  Index size;
  Index* columns;
  Width* widths;

  LACUT_PORTABLE Witness key_of(Index e) const {
    return la::make_witness(edge_width(u, a.columns[e], a.values[e], seed), a.columns[e]);
  }

  LACUT_PORTABLE void store(Index place, Witness key) const {
    columns[place] = la::node_of(key);
    widths[place] = la::width_of(key);
  }

  /// Where all the attractive entries fit. A repulsive one is overwritten by the next.
  LACUT_PORTABLE void fill_with_all() const {
    for (Index e = a.begin(u), place = 0; place < size; ++e) {
      store(place, key_of(e));
      place += int{a.values[e] > 0};
    }
  }

  /// For a size up to `Slots`. Each key sinks through sorted registers, as the double with the
  /// same bits, whose minimum and maximum need no branch.
  template <Index Slots>
  LACUT_PORTABLE void fill_in_registers() const {
    std::array<double, Slots> top{};
    for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
      auto key = std::bit_cast<double>(key_of(e) & -static_cast<Witness>(a.values[e] > 0));
      for (double& slot : top) {
        const double larger = slot > key ? slot : key;
        key = slot < key ? slot : key;
        slot = larger;
      }
    }
    for (Index place = 0; place < Slots && place < size; ++place) {
      store(place, std::bit_cast<Witness>(top[place]));
    }
  }

  /// For any size. Once the row is full, a new entry takes the place of the narrowest.
  LACUT_PORTABLE void fill_by_replacing() const {
    Index count = 0;
    Index narrowest = 0;
    Witness bar = 0;
    for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
      if (a.values[e] <= 0 || key_of(e) < bar) continue;
      store(count < size ? count : narrowest, key_of(e));
      if (++count < size) continue;
      bar = ~Witness{0};
      for (Index place = 0; place < size; ++place) {
        const Witness key = la::make_witness(widths[place], columns[place]);
        narrowest = la::select(key < bar, place, narrowest);
        bar = std::min(bar, key);
      }
    }
  }
};

template <class Executor>
la::WidthMatrix strongest_attractions(Executor& executor, const Matrix& matrix,
                                      const CycleRule& rule) {
  const Index most = rule.neighbours > 0 ? rule.neighbours : la::kMaxIndex;
  const Array<Index> attraction_counts = la::tabulate_rows<Index>(
      executor, matrix, Index{0}, [] LACUT_PORTABLE(const Entry& e) { return int{e.value > 0}; },
      la::Plus{}, [] LACUT_PORTABLE(Index, Index count) { return count; });
  const Index* attractions = attraction_counts.data();
  la::WidthMatrix s = la::allocate_rows<Width>(
      executor, matrix.rows(),
      [=] LACUT_PORTABLE(Index u) { return std::min(attractions[u], most); });
  const MatrixView a = matrix.view();
  const Seed seed = rule.seed;
  const Index* offsets = s.offsets.data();
  Index* columns = s.columns.data();
  Width* widths = s.values.data();
  executor.for_each(matrix.row_range(), [=] LACUT_PORTABLE(Index u) {
    constexpr Index kSlots = 6;
    constexpr Index kLongestSunk = 48;  // in a longer row, few entries clear the bar
    const StrongestRow row{
        a, u, seed, std::min(attractions[u], most), columns + offsets[u], widths + offsets[u]};
    if (attractions[u] <= most) {
      row.fill_with_all();
    } else if (row.size <= kSlots && a.length(u) <= kLongestSunk) {
      row.fill_in_registers<kSlots>();
    } else {
      row.fill_by_replacing();
    }
  });
  return s;
}

}  // namespace lacut::solver
