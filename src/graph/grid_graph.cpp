#include "graph/grid_graph.hpp"

#include "graph/graph_data.hpp"
#include "graph/log_odds.hpp"

namespace lacut::detail {
namespace {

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

}  // namespace

template <class Real>
GridGraph grid_graph(const Real* affinities, const bool* mask, const GridLayout& layout) {
  const Point& shape = layout.shape;
  const auto index_of = [&](const Point& p) { return (p[0] * shape[1] + p[1]) * shape[2] + p[2]; };
  const std::int64_t voxels = shape[0] * shape[1] * shape[2];
  check_bias(layout.bias);
  check_node_count(voxels);
  std::int64_t edges = 0;
  for (const Point& offset : layout.offsets) {
    const auto [z, y, x] = starts_of(offset, layout);
    edges += z.count() * y.count() * x.count();
  }
  check_edge_count(edges);

  GraphData data;
  data.nodes = static_cast<Node>(voxels);
  data.reserve(edges);
  const auto add_edge = [&](std::size_t channel, const Point& start) {
    const std::int64_t u = index_of(start);
    const std::int64_t v = u + index_of(layout.offsets[channel]);
    if (mask != nullptr && !(mask[u] && mask[v])) return;
    const double p = affinities[channel * voxels + u];
    if (!is_probability(p)) {
      throw InvalidInput(text("affinities[", channel, "] holds ", p, " at (z, y, x) = (",
                              layout.origin[0] + start[0], ", ", layout.origin[1] + start[1], ", ",
                              layout.origin[2] + start[2], "), which is no probability"));
    }
    data.add_edge(static_cast<Node>(u), static_cast<Node>(v),
                  log_odds(layout.one_is_boundary ? 1 - p : p, layout.bias));
  };
  const auto add_channels = [&](bool are_long) {
    for (std::size_t channel = 0; channel < layout.offsets.size(); ++channel) {
      if (is_long(layout.offsets[channel]) != are_long) continue;
      const auto [zs, ys, xs] = starts_of(layout.offsets[channel], layout);
      for (std::int64_t z = zs.first; z < zs.end; z += zs.step) {
        for (std::int64_t y = ys.first; y < ys.end; y += ys.step) {
          for (std::int64_t x = xs.first; x < xs.end; x += xs.step) add_edge(channel, {z, y, x});
        }
      }
    }
  };
  add_channels(false);
  const std::int64_t short_edges = std::ssize(data.costs);
  add_channels(true);
  if (layout.lifts_long_edges) data.lifted = data.costs.size() - short_edges;
  return {std::move(data).finish(), short_edges};
}

template GridGraph grid_graph(const float*, const bool*, const GridLayout&);
template GridGraph grid_graph(const double*, const bool*, const GridLayout&);

}  // namespace lacut::detail
