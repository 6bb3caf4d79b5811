// Where the input's nodes are on the level at hand, for a user's steps.
#pragma once

#include "solver/levels/hierarchy.hpp"

namespace lacut::solver {

class Whereabouts {
 public:
  /// The descents must outlive it. They may grow at their end.
  Whereabouts(const Descents& descents, Index nodes, double scale)
      : descents_(descents), nodes_(nodes), scale_(scale) {}

  /// Valid until the next call.
  StepContext now();

 private:
  const Descents& descents_;
  Index nodes_;
  double scale_;
  std::vector<Node> labels_;
  // So many of the descents, and of the last one's reductions, are in the labels.
  std::size_t descents_seen_ = 0;
  std::size_t reductions_seen_ = 0;
};

}  // namespace lacut::solver
