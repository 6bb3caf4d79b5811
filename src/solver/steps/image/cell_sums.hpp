// Kᵀ A K from the diagonals.
#pragma once

#include "solver/steps/image/cells.hpp"
#include "solver/steps/image/pair_sums.hpp"

namespace lacut::solver {

/// Sums the edges that start in a bar, cell by cell.
struct BarSummer {
  Bars bars;
  View<const Diagonal> diagonals;
  Index count;
  View<const Index> node;
  bool is_pattern;

  template <class Emit>
  LACUT_BODY void operator()(Index bar, Emit emit) const {
    PairSums<Entry, Cost, Emit> sums(emit);
    bars.for_each_cell(bar, [&](const Cell& cell) {
      std::array<Index, kCellPixels> open;
      int size = 0;
      bars.for_each_pixel(cell, {}, [&](int /*place*/, Index v) {
        open[size] = v;
        size += int{node[v] != kNone};
      });
      for (Index k = 0; k < count; ++k) {
        bars.look_ahead(cell, diagonals[k].costs);
        add(diagonals[k], open.data(), size, sums);
      }
      sums.flush();
    });
  }

  template <class Sums>
  LACUT_BODY void add(Diagonal diagonal, const Index* pixels, int size, Sums& sums) const {
    la::Position ends{kNone, kNone};  // of the last edges, whose sum is still pending
    std::int64_t pending = 0;
    for (int i = 0; i < size; ++i) {
      const std::int32_t cost = diagonal.costs[pixels[i]];
      const Index u = node[pixels[i]];
      const Index v = node[pixels[i] + (cost != 0 ? diagonal.distance : 0)];
      if (la::all_of(u != v, v != kNone, u != ends.row || v != ends.column)) {
        if (ends.row != kNone) sums.add(ends.row, ends.column, static_cast<Cost>(pending));
        ends = {u, v};
        pending = 0;
      }
      pending += la::select(la::all_of(u != v, v != kNone), is_pattern ? 1 : cost, 0);
    }
    if (ends.row != kNone) sums.add(ends.row, ends.column, static_cast<Cost>(pending));
  }
};

}  // namespace lacut::solver
