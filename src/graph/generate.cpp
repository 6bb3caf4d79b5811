#include "lacut/generate.hpp"

#include <cmath>
#include <numbers>
#include <random>

#include "graph/graph_data.hpp"
#include "graph/message.hpp"

namespace lacut {
namespace {

using detail::GraphData;
using Point = std::array<int, 3>;

/// The standard fixes the engine's output but not its distributions', so those are our own.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  Node below(Node limit) { return static_cast<Node>(uniform() * limit); }

  /// Mean 0 and variance 1, from the sum of four uniform 16-bit numbers.
  double bell() {
    const std::uint64_t bits = engine_();
    double total = 0;
    for (unsigned shift = 0; shift < 64; shift += 16)
      total += static_cast<std::uint16_t>(bits >> shift);
    return (total * 0x1p-16 - 2) * std::numbers::sqrt3;
  }

 private:
  std::mt19937_64 engine_;
};

double noisy_cost(bool belong_together, double noise, Random& random) {
  constexpr double kDigits = 1e4;
  return std::round(((belong_together ? 1 : -1) + noise * random.bell()) * kDigits) / kDigits;
}

template <class Visit>
void for_each_point(const Point& shape, Visit visit) {
  for (int z = 0; z < shape[0]; ++z) {
    for (int y = 0; y < shape[1]; ++y) {
      for (int x = 0; x < shape[2]; ++x) visit(Point{z, y, x});
    }
  }
}

/// The node at a point, or -1 outside the shape.
Node index_of(const Point& point, const Point& shape) {
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    if (point[axis] < 0 || point[axis] >= shape[axis]) return -1;
  }
  return (point[0] * shape[1] + point[1]) * shape[2] + point[2];
}

/// The Voronoi regions of one random centre in each cell of a coarse lattice.
std::vector<Node> voronoi_regions(const Point& shape, int cell, Random& random) {
  const Point cells{(shape[0] - 1) / cell + 1, (shape[1] - 1) / cell + 1,
                    (shape[2] - 1) / cell + 1};
  std::vector<Point> centres;
  for_each_point(cells, [&](Point centre) {
    for (std::size_t axis = 0; axis < centre.size(); ++axis) {
      centre[axis] = centre[axis] * cell + random.below(std::min(cell, shape[axis]));
    }
    centres.push_back(centre);
  });
  std::vector<Node> regions;
  for_each_point(shape, [&](const Point& p) {
    std::pair nearest(std::numeric_limits<int>::max(), Node{0});
    for_each_point({3, 3, 3}, [&](const Point& step) {
      const Node region = index_of(
          {p[0] / cell + step[0] - 1, p[1] / cell + step[1] - 1, p[2] / cell + step[2] - 1}, cells);
      if (region < 0) return;
      int distance = 0;
      for (std::size_t axis = 0; axis < p.size(); ++axis) {
        distance += (p[axis] - centres[region][axis]) * (p[axis] - centres[region][axis]);
      }
      nearest = std::min(nearest, {distance, region});
    });
    regions.push_back(nearest.second);
  });
  return regions;
}

struct Offset {
  Point step;
  int stride;
};

GraphData grid(const Point& shape, int cell, std::span<const Offset> offsets,
               const GeneratorOptions& options) {
  Random random(options.seed);
  const std::vector<Node> regions = voronoi_regions(shape, cell, random);
  GraphData data;
  data.nodes = static_cast<Node>(regions.size());
  data.reserve(options.edges);
  for (const Offset& offset : offsets) {
    for_each_point(shape, [&](const Point& p) {
      const Point& step = offset.step;
      const Node u = index_of(p, shape);
      const Node v = index_of({p[0] + step[0], p[1] + step[1], p[2] + step[2]}, shape);
      if (v < 0 || p[1] % offset.stride != 0 || p[2] % offset.stride != 0) return;
      data.add_edge(u, v, noisy_cost(regions[u] == regions[v], options.noise, random));
    });
  }
  return data;
}

GraphData grid_2d(const GeneratorOptions& options) {
  constexpr double kEdgesPerNode = 4.5;
  constexpr int kCell = 32;
  constexpr std::array<Offset, 12> kOffsets{{{{0, 0, 1}, 1},
                                             {{0, 1, 0}, 1},
                                             {{0, 0, 4}, 2},
                                             {{0, 4, 0}, 2},
                                             {{0, 3, 3}, 2},
                                             {{0, 3, -3}, 2},
                                             {{0, 0, 12}, 2},
                                             {{0, 12, 0}, 2},
                                             {{0, 8, 8}, 2},
                                             {{0, 8, -8}, 2},
                                             {{0, 0, 27}, 2},
                                             {{0, 27, 0}, 2}}};
  const int side =
      static_cast<int>(std::sqrt(static_cast<double>(options.edges) / kEdgesPerNode)) + 1;
  return grid({1, side, side}, kCell, kOffsets, options);
}

GraphData grid_3d(const GeneratorOptions& options) {
  constexpr int kCell = 16;
  std::vector<Offset> offsets;
  for (const int length : {1, 3, 9}) {
    offsets.insert(offsets.end(), {{{length, 0, 0}, 1}, {{0, length, 0}, 1}, {{0, 0, length}, 1}});
  }
  const double nodes = static_cast<double>(options.edges) / static_cast<double>(offsets.size());
  const int side = static_cast<int>(std::cbrt(nodes)) + 2;  // long edges are missing at the faces
  return grid({side, side, side}, kCell, offsets, options);
}

GraphData planted(const GeneratorOptions& options) {
  constexpr Node kEdgesPerNode = 10;
  constexpr Node kClusterSize = 100;
  Random random(options.seed);
  GraphData data;
  data.nodes = std::max(static_cast<Node>(options.edges / kEdgesPerNode), 2);
  const Node clusters = std::max(data.nodes / kClusterSize, 2);
  data.reserve(options.edges);
  for (std::int64_t e = 0; e < options.edges; ++e) {
    const Node u = random.below(data.nodes);
    Node v = random.below(data.nodes);
    if (e % 2 == 0) v = (v - v % clusters + u % clusters) % data.nodes;
    if (u != v)
      data.add_edge(u, v, noisy_cost(u % clusters == v % clusters, options.noise, random));
  }
  return data;
}

/// Node i is drawn with a weight of i^(−2/3), which gives degrees an exponent of 2.5.
GraphData power_law(const GeneratorOptions& options) {
  constexpr Node kEdgesPerNode = 6;
  constexpr Node kCamps = 3;
  Random random(options.seed);
  GraphData data;
  data.nodes = std::max(static_cast<Node>(options.edges / kEdgesPerNode), 2);
  const auto draw = [&] {
    const double x = random.uniform();
    return static_cast<Node>(x * x * x * data.nodes);
  };
  data.reserve(options.edges);
  for (std::int64_t e = 0; e < options.edges; ++e) {
    const Node u = draw();
    Node v = draw();
    if (e % 4 != 0) v = (v - v % kCamps + u % kCamps) % data.nodes;
    const double opinion = noisy_cost(u % kCamps == v % kCamps, options.noise, random);
    if (u != v) data.add_edge(u, v, opinion > 0 ? 1 : -1);
  }
  return data;
}

}  // namespace

Graph generate(GraphKind kind, const GeneratorOptions& options) {
  constexpr double kMostNoise = 1e6;
  detail::check_edge_count(options.edges);
  if (!(options.noise >= 0 && options.noise <= kMostNoise)) {
    throw InvalidInput(text("noise must lie between 0 and 1e6, but is ", options.noise));
  }
  constexpr std::array kGenerators{grid_2d, grid_3d, planted, power_law};
  return kGenerators.at(static_cast<std::size_t>(kind))(options).finish();
}

}  // namespace lacut
