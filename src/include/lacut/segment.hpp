// Images and volumes to label images, without an edge list.
//
//   lacut::Affinities image{values.data(), lacut::PixelType::Float32, {1, height, width},
//                           {{{0, 1, 0}}, {{0, 0, 1}}}};
//   std::vector<lacut::Node> labels(height * width);
//   lacut::segment(image, labels.data(), {.mode = lacut::Mode::Fast});
#pragma once

#include "lacut/check.hpp"

namespace lacut {

/// The integers stand for 0 to 1 over their whole range.
enum class PixelType { Bool, UInt8, UInt16, Float16, Float32, Float64 };

/// Along z, y and x. An image has one plane.
using Extent = std::array<std::int64_t, 3>;

/// The edges from each pixel x to x + step.
struct Offset {
  Extent step;
  Extent stride{1, 1, 1};  ///< they start only at multiples of these
  double bias = 0.5;       ///< the probability that costs 0
};

enum class PixelMeaning {
  Probabilities,  ///< that the two pixels belong together: one plane for each offset
  Logits,         ///< their log-odds
  BoundaryMap,    ///< one plane in all: the probability that a pixel is on a boundary
};

/// The arrays are the caller's, and in C order.
struct Affinities {
  const void* values;
  PixelType type;
  Extent shape;
  std::vector<Offset> offsets;
  PixelMeaning meaning = PixelMeaning::Probabilities;
  bool one_is_boundary =
      false;                   ///< the probabilities or logits are those of not belonging together
  const bool* mask = nullptr;  ///< where it is false there are no edges, and the label is 0
  bool lifted = false;         ///< edges longer than one step pay, but connect nothing
  std::int64_t min_size = 0;   ///< smaller segments are absorbed along the strongest affinities
  /// Whether the values, the mask and the labels lie on the CUDA device `Options::device`.
  bool on_device = false;
};

/// Writes a label from 1 for each pixel. `Result::labels` stays empty, and the objective is that of
/// the labels after `min_size`.
LACUT_API Result segment(const Affinities& image, Node* labels,
                         const Options& options = {.mode = Mode::Fast});

/// `check` for the steps of `segment`.
LACUT_API CheckReport check(const Affinities& image, const Options& options = {.mode = Mode::Fast},
                            const std::filesystem::path& operands_folder = {});

}  // namespace lacut
