// K for the small cells of an image. A cell's pixels are the bits of one word.
#pragma once

#include "solver/steps/image/cells.hpp"

namespace lacut::solver {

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

using Places = std::uint64_t;
static_assert(kCellPixels == std::numeric_limits<Places>::digits);

/// The edges that join inside a cell.
class CellLinks {
 public:
  /// From each of the places to the one that is `step` further.
  LACUT_PORTABLE void add(Places from, int step) {
    if (from == 0) return;
    if (step < 0) from >>= (step = -step);
    from_[step] |= from;
    steps_ |= Places{1} << step;
    linked_ |= from | from << step;
  }

  /// For each place, the first of those that it is connected to.
  LACUT_PORTABLE std::array<std::uint8_t, kCellPixels> leaders() const {
    std::array<std::uint8_t, kCellPixels> leader;
    for (int place = 0; place < kCellPixels; ++place) leader[place] = place;
    for (Places left = linked_; left != 0;) {
      const int first = la::lowest_bit(left);
      Places group = reached_from(Places{1} << first);
      for (left &= ~group; group != 0; group &= group - 1) leader[la::lowest_bit(group)] = first;
    }
    return leader;
  }

 private:
  static constexpr int kLongestStep = (kCellSide + 1) * kCellSide + 1;

  LACUT_PORTABLE Places reached_from(Places group) const {
    for (Places before = 0; group != before;) {
      before = group;
      for (Places steps = steps_; steps != 0; steps &= steps - 1) {
        const int step = la::lowest_bit(steps);
        group |= (group & from_[step]) << step | (group >> step & from_[step]);
      }
    }
    return group;
  }

  std::array<Places, kLongestStep + 1> from_{};
  Places steps_ = 0;
  Places linked_ = 0;
};

/// Writes for each pixel the first of its group.
struct CellJoiner {
  using Leaders = std::array<std::uint8_t, kCellPixels>;

  Bars bars;
  View<const Diagonal> diagonals;
  Index short_count;
  Index count;
  std::int32_t least;
  std::int32_t least_in_conflict;
  View<const std::uint8_t> is_pinned;
  View<Index> leader;

  LACUT_BODY void operator()(const Cell& cell) const {
    const Places free = places_where(cell, {}, [this](Index v) { return is_pinned[v] == 0; });
    Leaders groups = joined(cell, free, least);
    if (has_conflict(cell, groups)) groups = joined(cell, free, least_in_conflict);
    std::array<Index, kCellPixels> pixel;
    bars.for_each_pixel(cell, {}, [&](int place, Index v) {
      pixel[place] = v;
      leader[v] = pixel[groups[place]];
    });
  }

  /// Among those from which the offset stays inside the cell.
  template <class Test>
  LACUT_BODY Places places_where(const Cell& cell, Point offset, Test test) const {
    Places found = 0;
    bars.for_each_pixel(cell, offset,
                        [&](int place, Index v) { found |= Places{test(v)} << place; });
    return found;
  }

  LACUT_BODY Leaders joined(const Cell& cell, Places free, std::int32_t above) const {
    CellLinks links;
    for (Index k = 0; k < short_count; ++k) {
      const std::int32_t* costs = diagonals[k].costs;
      bars.look_ahead(cell, costs);
      const int step = Bars::place_in_cell(diagonals[k].offset);
      const Places strong =
          places_where(cell, diagonals[k].offset, [=](Index v) { return costs[v] > above; });
      links.add(strong & free & (step < 0 ? free << -step : free >> step), step);
    }
    return links.leaders();
  }

  LACUT_BODY bool has_conflict(const Cell& cell, const Leaders& groups) const {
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
                          static_cast<std::int32_t>(rule.share * mean),
                          static_cast<std::int32_t>(rule.share_in_conflict * mean),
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

}  // namespace lacut::solver
