// The graph of an image or a volume, from its affinities.
#pragma once

#include <array>

#include "lacut/graph.hpp"

namespace lacut::detail {

/// z, y, x. An image has one plane.
using Point = std::array<std::int64_t, 3>;

struct GridLayout {
  Point shape;
  std::vector<Point> offsets;
  Point strides;  ///< edges longer than one step start only at multiples of these
  Point origin;   ///< where the array lies in the whole volume, which the strides refer to
  double bias;
  bool one_is_boundary;  ///< the array holds 1 − affinity
  bool lifts_long_edges;
};

struct GridGraph {
  Graph graph;
  std::int64_t short_edges;  ///< so many of the first edges join voxels that touch
};

/// affinities[k][x] is the probability that x and x + offsets[k] belong together. Nodes are the
/// voxels in C order. Edges that touch a voxel outside the mask, if there is one, are left out.
GridGraph grid_graph(const float* affinities, const bool* mask, const GridLayout& layout,
                     int threads);
GridGraph grid_graph(const double* affinities, const bool* mask, const GridLayout& layout,
                     int threads);

}  // namespace lacut::detail
