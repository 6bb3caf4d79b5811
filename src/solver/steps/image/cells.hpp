// An image cut into small cells, which loops visit in bars.
#pragma once

#include "solver/steps/image/arms.hpp"

namespace lacut::solver {

struct Cell {
  Point sides;
  Index first;  ///< pixel
};

/// Bars of cells along x.
struct Bars {
  Point shape;

  LACUT_PORTABLE Index along(int axis) const {
    const Index side = axis == 2 ? kRunLength : kCellSide;
    return (shape[axis] + side - 1) / side;
  }
  la::Range range(std::int64_t work_per_pixel) const {
    return {along(0) * along(1) * along(2), Runs{shape}.range(work_per_pixel).work};
  }
  LACUT_PORTABLE Index distance(Index z, Index y, Index x) const {
    return (z * shape[1] + y) * shape[2] + x;
  }

  template <class Visit>
  LACUT_BODY void for_each_cell(Index bar, Visit visit) const {
    const Index z = bar / along(2) / along(1) * kCellSide;
    const Index y = bar / along(2) % along(1) * kCellSide;
    const Index first = bar % along(2) * kRunLength;
    const auto side = [this](int axis, Index at) {
      return std::min(Index{kCellSide}, shape[axis] - at);
    };
    for (Index x = first; x < std::min(first + kRunLength, shape[2]); x += kCellSide)
      visit(Cell{{side(0, z), side(1, y), side(2, x)}, distance(z, y, x)});
  }

  /// visit(its place in the cell, pixel) for each pixel from which the offset stays inside the
  /// cell.
  template <class Visit>
  LACUT_BODY void for_each_pixel(const Cell& cell, Point offset, Visit visit) const {
    const auto end = [&](int axis) { return cell.sides[axis] - std::max(offset[axis], 0); };
    for (Index z = std::max(-offset[0], 0); z < end(0); ++z) {
      for (Index y = std::max(-offset[1], 0); y < end(1); ++y) {
        for (Index x = std::max(-offset[2], 0); x < end(2); ++x)
          visit(place_in_cell({z, y, x}), cell.first + distance(z, y, x));
      }
    }
  }

  /// A cell has more rows in its planes than the hardware can follow. So each fetches its share of
  /// those that a later cell needs.
  LACUT_PORTABLE void look_ahead(const Cell& cell, const std::int32_t* plane) const {
    constexpr Index kPerCacheLine = 64 / sizeof *plane;
    const Index last = shape[0] * shape[1] * shape[2] - 1;
    const Index y = std::min(cell.first % kPerCacheLine / kCellSide, cell.sides[1] - 1);
    for (Index z = 0; z < cell.sides[0]; ++z)
      la::prefetch(plane + std::min(cell.first + distance(z, y, 2 * kPerCacheLine), last));
  }

  LACUT_PORTABLE static int place_in_cell(Point at) {
    return (at[0] * kCellSide + at[1]) * kCellSide + at[2];
  }
};

inline constexpr int kCellPixels = kCellSide * kCellSide * kCellSide;

struct Diagonal {
  const std::int32_t* costs;
  Point offset;
  Index distance;
};

inline Array<Diagonal> table_of(la::Memory& memory, const Diagonals& a, Channels channels) {
  std::vector<Diagonal> table;
  for (Index place = channels.begin; place < channels.end; ++place)
    table.push_back({a.costs[place].data(), a.layout.channels[place].offset,
                     a.layout.channels[place].distance});
  return {memory, table};
}

}  // namespace lacut::solver
