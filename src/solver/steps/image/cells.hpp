// K for the small cells of an image, and Kᵀ A K from the diagonals.
#pragma once

#include "solver/steps/image/arms.hpp"
#include "solver/steps/image/pair_sums.hpp"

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

/// Flags the pixels that are pinned or attracted. Returns the mean of each one's strongest short
/// edge, where that attracts.
template <class Executor>
Cost find_open_pixels(Executor& executor, const Diagonals& a, View<std::uint8_t> is_open) {
  const Array<Arm> table = arms_of(executor.memory(), a, a.layout.all());
  const Arms arms = view_of(table, a);
  const auto of_run = [=, is_pinned = a.is_pinned.view()] LACUT_BODY(Index run) {
    const Index first = run * kRunLength;
    const Index length = std::min(Index{kRunLength}, arms.pixels - first);
    std::array<std::array<std::int32_t, kRunLength>, 2>
        strongest{};  // of the long edges, and of the short ones
    for (Index place = 0; place < arms.count; ++place) {
      const Channels inside = arms.inside(first, length, place);
      const Arm arm = arms.arm[place];
      auto& most = strongest[int{arm.is_short}];
      for (Index i = inside.begin; i < inside.end; ++i)
        most[i] = std::max(most[i], arm.costs[first + arm.shift + i]);
    }
    la::Sizes found;  // the sum and the count
    for (Index i = 0; i < length; ++i) {
      is_open[first + i] = (strongest[0][i] | strongest[1][i] | is_pinned[first + i]) != 0;
      found = found + la::Sizes{strongest[1][i], int{strongest[1][i] > 0}};
    }
    return found;
  };
  const la::Sizes all =
      executor.reduce_vectorised(flat_runs(arms), la::Sizes{}, of_run, la::Plus{});
  return all.second > 0 ? static_cast<Cost>(all.first) / static_cast<Cost>(all.second) : 0;
}

/// Disjoint sets of the places in a cell. The smallest place is the root.
class CellGroups {
 public:
  LACUT_PORTABLE CellGroups() {
    for (int place = 0; place < kCellPixels; ++place) parent_[place] = place;
  }

  LACUT_PORTABLE void unite(int one, int other) {
    if (parent_[one] == parent_[other]) return;
    one = root(one);
    other = root(other);
    parent_[std::max(one, other)] = std::min(one, other);
  }

  /// After this, [] gives the roots.
  LACUT_PORTABLE void flatten() {
    for (std::uint8_t& parent : parent_) parent = parent_[parent];
  }
  LACUT_PORTABLE int operator[](int place) const { return parent_[place]; }

 private:
  LACUT_PORTABLE int root(int place) {
    while (parent_[place] != place) place = parent_[place] = parent_[parent_[place]];
    return place;
  }

  std::array<std::uint8_t, kCellPixels> parent_;
};

/// Writes for each pixel the first of its group.
struct CellJoiner {
  Bars bars;
  View<const Diagonal> diagonals;
  Index short_count;
  Index count;
  Cost least;
  Cost least_in_conflict;
  View<const std::uint8_t> is_pinned;
  View<Index> leader;

  LACUT_BODY void operator()(const Cell& cell) const {
    CellGroups groups = joined(cell, least);
    if (has_conflict(cell, groups)) groups = joined(cell, least_in_conflict);
    std::array<Index, kCellPixels> pixel;
    bars.for_each_pixel(cell, {}, [&](int place, Index v) {
      pixel[place] = v;
      leader[v] = pixel[groups[place]];
    });
  }

  LACUT_BODY CellGroups joined(const Cell& cell, Cost above) const {
    CellGroups groups;
    for (Index k = 0; k < short_count; ++k) {
      const Diagonal diagonal = diagonals[k];
      bars.for_each_pixel(cell, diagonal.offset, [&](int place, Index v) {
        if (diagonal.costs[v] > above && (is_pinned[v] | is_pinned[v + diagonal.distance]) == 0)
          groups.unite(place, place + Bars::place_in_cell(diagonal.offset));
      });
    }
    groups.flatten();
    return groups;
  }

  LACUT_BODY bool has_conflict(const Cell& cell, const CellGroups& groups) const {
    int conflicts = 0;
    for (Index k = 0; k < count && conflicts == 0; ++k) {
      const Diagonal diagonal = diagonals[k];
      bars.for_each_pixel(cell, diagonal.offset, [&](int place, Index v) {
        conflicts +=
            int{la::all_of(diagonal.costs[v] < -least,
                           groups[place] == groups[place + Bars::place_in_cell(diagonal.offset)])};
      });
    }
    return conflicts > 0;
  }
};

template <class Executor>
Partition join_in_cells(Executor& executor, const Diagonals& a, const CellRule& rule) {
  const Index pixels = a.layout.pixels();
  Array<std::uint8_t> flags = a.is_pinned.clone();
  const View<std::uint8_t> is_open = flags.view();
  const Cost mean = rule.finishes_all ? 0 : find_open_pixels(executor, a, is_open);
  const Array<Diagonal> table =
      table_of(executor.memory(), a, rule.finishes_all ? Channels{} : a.layout.all());
  Array<Index> labels(executor.memory(), pixels);
  const View<Index> label = labels.view();
  const CellJoiner joiner{{a.layout.shape},
                          table.view(),
                          std::min(a.layout.short_ones().end, table.size()),
                          table.size(),
                          rule.share * mean,
                          rule.share_in_conflict * mean,
                          a.is_pinned.view(),
                          label};
  executor.for_each(joiner.bars.range(table.size()),
                    [joiner] LACUT_BODY(Index bar) { joiner.bars.for_each_cell(bar, joiner); });
  const Array<Index> numbers = executor.starts_of(
      pixels, [=] LACUT_BODY(Index v) { return int{la::all_of(label[v] == v, is_open[v] != 0)}; });
  executor.for_each(pixels, [=, number = numbers.view()] LACUT_BODY(Index v) {
    label[v] = la::select(is_open[v] != 0, number[label[v]], Index{kNone});
  });
  return {std::move(labels), numbers.read_last()};
}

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
      for (Index k = 0; k < count; ++k) add(diagonals[k], open.data(), size, sums);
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
