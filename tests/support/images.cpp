#include "support/images.hpp"

#include <cmath>
#include <random>

namespace lacut::test {
namespace {

Extent point_in(const Extent& shape, std::int64_t pixel) {
  return {pixel / shape[2] / shape[1], pixel / shape[2] % shape[1], pixel % shape[2]};
}

}  // namespace

TestImage::TestImage(Extent shape, std::vector<Offset> offsets, double noise, std::uint32_t seed,
                     bool is_masked)
    : mask(shape[0] * shape[1] * shape[2], 1) {
  constexpr std::int64_t kSide = 7;
  std::mt19937 random(seed);
  for (std::uint8_t& inside : mask) inside = !is_masked || random() % 10 != 0 ? 1 : 0;
  for (const Offset& offset : offsets) {
    for (Node pixel = 0; pixel < pixels(); ++pixel) {
      const Extent at = point_in(shape, pixel);
      bool is_same_box = true;
      for (int axis = 0; axis < 3; ++axis)
        is_same_box &= at[axis] / kSide == (at[axis] + offset.step[axis]) / kSide;
      const double logit =
          (is_same_box ? 1.5 : -1.5) + noise * (static_cast<double>(random()) * 0x1p-31 - 1);
      values.push_back(mask[pixel] != 0 ? static_cast<float>(1 / (1 + std::exp(-logit))) : NAN);
    }
  }
  affinities = {values.data(), PixelType::Float32, shape, std::move(offsets)};
  if (is_masked) affinities.mask = reinterpret_cast<const bool*>(mask.data());
}

Graph TestImage::graph() const {
  const Extent& shape = affinities.shape;
  struct List {
    std::vector<Node> u;
    std::vector<Node> v;
    std::vector<double> costs;
  };
  List base;
  List lifted;
  for (std::size_t place = 0; const auto& [step, stride, bias] : affinities.offsets) {
    const bool is_long = std::ranges::max(step) > 1 || std::ranges::min(step) < -1;
    for (Node u = 0; u < pixels(); ++u) {
      const double p = values[place++];
      const Extent at = point_in(shape, u);
      bool exists = mask[u] != 0;
      std::int64_t v = 0;
      for (int axis = 0; axis < 3; ++axis) {
        const std::int64_t to = at[axis] + step[axis];
        exists &= to >= 0 && to < shape[axis] && at[axis] % stride[axis] == 0;
        v = v * shape[axis] + to;
      }
      if (!exists || mask[v] == 0) continue;
      List& list = affinities.lifted && is_long ? lifted : base;
      list.u.push_back(u);
      list.v.push_back(static_cast<Node>(v));
      list.costs.push_back(std::log(p * (1 - bias) / (1 - p) / bias));
    }
  }
  return Graph::from_edges(base.u, base.v, base.costs, pixels())
      .with_lifted_edges(lifted.u, lifted.v, lifted.costs);
}

std::vector<Offset> mixed_offsets() {
  return {{{0, 3, 0}, {1, 2, 3}, 0.6},
          {{0, 0, 1}},
          {{0, -1, 0}, {1, 1, 1}, 0.4},
          {{1, 0, 0}},
          {{0, 1, -1}},
          {{-2, 0, 5}},
          {{0, 0, -1}},
          {{0, 0, 500}}};
}

}  // namespace lacut::test
