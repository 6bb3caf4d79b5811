// Noisy affinities of boxes, and their edges by the definition.
#pragma once

#include "lacut/segment.hpp"

namespace lacut::test {

struct TestImage {
  /// The boxes have sides of 7 pixels. With `is_masked`, a tenth of the pixels lie outside a mask,
  /// and hold NaN.
  TestImage(Extent shape, std::vector<Offset> offsets, double noise, std::uint32_t seed,
            bool is_masked = false);
  TestImage(const TestImage&) = delete;
  TestImage& operator=(const TestImage&) = delete;

  Node pixels() const { return static_cast<Node>(mask.size()); }
  /// With the long edges lifted, if `affinities` says so.
  Graph graph() const;

  std::vector<float> values;
  std::vector<std::uint8_t> mask;
  Affinities affinities;
};

/// Short and long ones, with negative steps, strides, biases, and two that join the same pixels.
std::vector<Offset> mixed_offsets();

}  // namespace lacut::test
