// From an image to its label image: the problem that it poses, and the clean-up of the result.
#pragma once

#include "solver/driver.hpp"
#include "solver/image/seeds.hpp"

namespace lacut::solver {

struct SegmentRule {
  /// The regions that stay whole, if there are any.
  std::optional<Partition> superpixels{};
  /// Their costs are the mean margin where they touch, and not the summed log-odds of all edges.
  bool takes_means = false;
  SeedPixels seeds{};
  std::int64_t min_size = 0;
  /// Without it the result holds the objective before the clean-up, and on rounded costs.
  bool wants_objective = true;
};

/// Its clustering is the label image.
Solution segment(Run& run, const Image& image, const ImageSurvey& survey, SegmentRule rule);

}  // namespace lacut::solver
