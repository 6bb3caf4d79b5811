// The edges between the regions of an image: summed, or one by one.
#pragma once

#include "graph/limits.hpp"
#include "solver/steps/image/pair_sums.hpp"
#include "solver/steps/image/runs.hpp"

namespace lacut::solver {

struct RegionSum {
  std::int64_t steps;  ///< of kPixelCostStep
  std::int64_t count;

  LACUT_PORTABLE RegionSum operator+(const RegionSum& other) const {
    return {steps + other.steps, count + other.count};
  }
};

struct RegionEntry {
  Index row;
  Index column;
  RegionSum sum;

  LACUT_PORTABLE std::array<Index, 2> sort_key() const { return {row, column}; }
  LACUT_PORTABLE bool operator<(const RegionEntry& other) const {
    return row != other.row ? row < other.row : column < other.column;
  }
};

/// Sums the edges that start in a bundle of runs, which lie side by side.
template <Measure Wanted>
struct BundleSummer {
  static constexpr Index kSide = 8;

  Runs runs;
  View<const ChannelReader> readers;
  Index channels;
  View<const Index> region;

  LACUT_PORTABLE Index along(int axis) const { return (runs.shape[axis] + kSide - 1) / kSide; }
  la::Range range() const {
    return {along(0) * along(1) * runs.in_row(), runs.range(channels).work};
  }

  template <class Emit>
  LACUT_BODY void operator()(Index bundle, Emit emit) const {
    const Index row = bundle / runs.in_row();
    const Point first{row / along(1) * kSide, row % along(1) * kSide,
                      bundle % runs.in_row() * kRunLength};
    PairSums<RegionEntry, RegionSum, Emit> sums(emit);
    for (Index z = first[0]; z < std::min(first[0] + kSide, runs.shape[0]); ++z) {
      for (Index y = first[1]; y < std::min(first[1] + kSide, runs.shape[1]); ++y) {
        for (Index place = 0; place < channels; ++place)
          add(readers[place], runs.at(z, y, first[2]), sums);
      }
    }
    sums.flush();
  }

  template <class Sums>
  LACUT_BODY void add(const ChannelReader& reader, const Runs::Run& run, Sums& sums) const {
    const auto is_between = [this](Index u, Index v) {
      return la::all_of(region[u] != region[v], region[u] != kNone, region[v] != kNone);
    };
    const Stretch stretch = reader.stretch_in(run);
    if (!reader.has_any(stretch, is_between)) return;
    RunValues values;
    reader.read<Wanted>(stretch, values);
    for (Index i = 0; i < stretch.count; ++i) {
      const Index v = stretch[i] + reader.channel.distance;
      if (is_between(stretch[i], v) && is_edge(values[i]))
        sums.add(region[stretch[i]], region[v],
                 {static_cast<std::int64_t>(values[i] / kPixelCostStep), 1});
    }
  }
};

template <class Executor, class Summer>
Array<RegionEntry> sorted_region_entries(Executor& executor, Summer summer, Index regions) {
  const Array<RegionEntry> entries =
      executor.template collect_all<RegionEntry>(summer.range(), kMostEdges, summer);
  return executor.template sort_by_row<RegionEntry>(
      entries.size(), regions, [entry = entries.view()] LACUT_BODY(Index i) { return entry[i]; });
}

template <Measure Wanted, class Executor>
RegionGraph sum_regions(Executor& executor, const Image& image, const Partition& k,
                        Channels channels) {
  la::Memory& memory = executor.memory();
  const Array<ChannelReader> readers = readers_of(memory, image, channels);
  const Array<RegionEntry> entries = sorted_region_entries(
      executor,
      BundleSummer<Wanted>{{image.layout.shape}, readers.view(), readers.size(), k.labels.view()},
      k.clusters);
  const Array<Index> starts = la::run_starts(executor, entries);
  const Index pairs = starts.size() - 1;
  RegionGraph graph{{k.clusters, {memory, pairs}, {memory, pairs}, {memory, pairs}},
                    {memory, pairs}};
  executor.for_each(
      la::Range(pairs, entries.size()),
      [entry = entries.view(), start = starts.view(), u = graph.sums.u.view(),
       v = graph.sums.v.view(), sum = graph.sums.costs.view(),
       count = graph.counts.view()] LACUT_BODY(Index pair) {
        // Whole numbers and their fractions are summed apart, so that neither overflows.
        std::int64_t whole = 0;
        RegionSum rest{0, 0};
        for (Index i = start[pair]; i < start[pair + 1]; ++i) {
          whole += entry[i].sum.steps >> 32;
          rest = rest + RegionSum{entry[i].sum.steps & 0xFFFFFFFF, entry[i].sum.count};
        }
        u[pair] = entry[start[pair]].row;
        v[pair] = entry[start[pair]].column;
        sum[pair] = static_cast<double>(whole + (rest.steps >> 32)) +
                    static_cast<double>(rest.steps & 0xFFFFFFFF) * kPixelCostStep;
        count[pair] = static_cast<double>(rest.count);
      });
  return graph;
}

/// See ImageSteps::contacts.
struct ContactLister {
  Runs runs;
  View<const ChannelReader> readers;
  Index channels;
  View<const Index> node;
  View<const std::uint8_t> is_anchor;
  const Index* cluster;  ///< may be null

  LACUT_PORTABLE bool is_open(Index one, Index other) const {
    const Index u = node[one];
    const Index v = node[other];
    return la::all_of(u != v, (is_anchor[u] & is_anchor[v]) == 0,
                      cluster == nullptr || cluster[u] == cluster[v]);
  }

  template <class Emit>
  LACUT_BODY void operator()(Index number, Emit emit) const {
    const Runs::Run run = runs[number];
    for (Index place = 0; place < channels; ++place) {
      const ChannelReader& reader = readers[place];
      const Stretch stretch = reader.stretch_in(run);
      const Index distance = reader.channel.distance;
      std::uint64_t open = 0;
      for (Index i = 0; i < stretch.count; ++i)
        open |= std::uint64_t{is_open(stretch[i], stretch[i] + distance)} << i;
      if (open == 0) continue;
      RunValues costs;
      reader.read(stretch, costs);
      for (; open != 0; open &= open - 1) {
        const Index i = la::lowest_bit(open);
        if (is_edge(costs[i])) emit(Entry{node[stretch[i]], node[stretch[i] + distance], costs[i]});
      }
    }
  }
};

}  // namespace lacut::solver
