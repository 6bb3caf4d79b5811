#include "graph/grid_graph.hpp"

#include "cpu/loops.hpp"
#include "graph/graph_data.hpp"
#include "graph/log_odds.hpp"

namespace lacut::detail {
namespace {

using la::Index;

/// The coordinates along one axis at which an edge starts.
struct Starts {
  std::int64_t first;
  std::int64_t end;
  std::int64_t step;

  std::int64_t count() const { return first < end ? (end - first - 1) / step + 1 : 0; }
};

bool is_long(const Point& offset) {
  return std::ranges::any_of(offset, [](std::int64_t d) { return d < -1 || d > 1; });
}

std::array<Starts, 3> starts_of(const Point& offset, const GridLayout& layout) {
  std::array<Starts, 3> starts{};
  for (std::size_t axis = 0; axis < starts.size(); ++axis) {
    const std::int64_t step = is_long(offset) ? layout.strides[axis] : 1;
    const std::int64_t lowest = std::max<std::int64_t>(0, -offset[axis]);
    const std::int64_t to_next_multiple = (step - (layout.origin[axis] + lowest) % step) % step;
    starts[axis] = {lowest + to_next_multiple,
                    layout.shape[axis] - std::max<std::int64_t>(0, offset[axis]), step};
  }
  return starts;
}

/// The edges of one channel that start in one row of voxels.
struct Line {
  std::size_t channel;
  Point first;
  Starts xs;
};

/// The lines of all channels, numbered through. Those of short edges come first.
class Lines {
 public:
  explicit Lines(const GridLayout& layout) {
    for (const bool are_long : {false, true}) {
      if (are_long) short_lines_ = count();
      for (std::size_t channel = 0; channel < layout.offsets.size(); ++channel) {
        if (is_long(layout.offsets[channel]) != are_long) continue;
        const auto [zs, ys, xs] = starts_of(layout.offsets[channel], layout);
        if (xs.count() == 0) continue;
        most_edges_ += zs.count() * ys.count() * xs.count();
        check_edge_count(most_edges_);
        channels_.push_back({channel, zs, ys, xs});
        firsts_.push_back(count() + static_cast<Index>(zs.count() * ys.count()));
      }
    }
  }

  Index count() const { return firsts_.back(); }
  Index short_lines() const { return short_lines_; }
  la::Range range() const { return {count(), most_edges_}; }

  Line operator[](Index line) const {
    const auto place = std::ranges::upper_bound(firsts_, line) - firsts_.begin() - 1;
    const auto& [channel, zs, ys, xs] = channels_[place];
    const std::int64_t row = line - firsts_[place];
    return {
        channel,
        {zs.first + row / ys.count() * zs.step, ys.first + row % ys.count() * ys.step, xs.first},
        xs};
  }

 private:
  struct Channel {
    std::size_t number;
    Starts zs;
    Starts ys;
    Starts xs;
  };

  std::vector<Channel> channels_;
  std::vector<Index> firsts_{0};
  Index short_lines_ = 0;
  std::int64_t most_edges_ = 0;
};

/// Calls visit(u, v) for each edge of the line within the mask.
template <class Visit>
void for_each_edge(const Line& line, const bool* mask, const GridLayout& layout, Visit visit) {
  const auto index_of = [&](const Point& p) {
    return (p[0] * layout.shape[1] + p[1]) * layout.shape[2] + p[2];
  };
  const std::int64_t distance = index_of(layout.offsets[line.channel]);
  const std::int64_t first = index_of(line.first);
  for (std::int64_t u = first; u < first + line.xs.end - line.xs.first; u += line.xs.step) {
    if (mask == nullptr || (mask[u] && mask[u + distance])) visit(u, u + distance);
  }
}

[[noreturn]] void refuse(double p, std::size_t channel, std::int64_t voxel,
                         const GridLayout& layout) {
  const auto [depth, height, width] = layout.shape;
  throw InvalidInput(text("affinities[", channel, "] holds ", p, " at (z, y, x) = (",
                          layout.origin[0] + voxel / width / height, ", ",
                          layout.origin[1] + voxel / width % height, ", ",
                          layout.origin[2] + voxel % width, "), which is no probability"));
}

template <class Real>
GridGraph build_graph(const Real* affinities, const bool* mask, const GridLayout& layout,
                      int threads) {
  const std::int64_t voxels = layout.shape[0] * layout.shape[1] * layout.shape[2];
  check_bias(layout.bias);
  check_node_count(voxels);
  const Lines lines(layout);
  la::cpu::Loops loops(threads);
  const la::Array<Index> starts = loops.starts_of(lines.range(), [&](Index line) {
    if (mask == nullptr) return static_cast<Index>(lines[line].xs.count());
    Index edges = 0;
    for_each_edge(lines[line], mask, layout, [&](auto...) { ++edges; });
    return edges;
  });

  GraphData data;
  data.nodes = static_cast<Node>(voxels);
  data.resize(loops.team(), starts.read_last());
  const auto fill_line = [&](Index number, auto on_flaw) {
    const Line line = lines[number];
    Index edge = starts[number];
    for_each_edge(line, mask, layout, [&](std::int64_t u, std::int64_t v) {
      const double p = affinities[line.channel * voxels + u];
      if (!is_probability(p)) on_flaw(p, line.channel, u, layout);
      data.u[edge] = static_cast<Node>(u);
      data.v[edge] = static_cast<Node>(v);
      data.costs[edge++] = log_odds(layout.one_is_boundary ? 1 - p : p, layout.bias);
    });
  };
  const auto if_flawed = [&](Index line) {
    Index flawed = la::kMaxIndex;
    fill_line(line, [&](const auto&...) { flawed = line; });
    return flawed;
  };
  // The first flaw is named, whichever thread met one first.
  const Index flawed = loops.reduce(lines.range(), la::kMaxIndex, if_flawed, la::Minimum{});
  if (flawed != la::kMaxIndex) fill_line(flawed, refuse);

  const std::int64_t short_edges = starts[lines.short_lines()];
  if (layout.lifts_long_edges) data.lifted = data.costs.size() - short_edges;
  return {std::move(data).finish(), short_edges};
}

}  // namespace

GridGraph grid_graph(const float* affinities, const bool* mask, const GridLayout& layout,
                     int threads) {
  return build_graph(affinities, mask, layout, threads);
}

GridGraph grid_graph(const double* affinities, const bool* mask, const GridLayout& layout,
                     int threads) {
  return build_graph(affinities, mask, layout, threads);
}

}  // namespace lacut::detail
