#include "solver/modes/whereabouts.hpp"

#include <numeric>

namespace lacut::solver {

StepContext Whereabouts::now() {
  if (std::exchange(descents_seen_, descents_.size()) != descents_.size()) {
    labels_.resize(nodes_);
    std::iota(labels_.begin(), labels_.end(), 0);
    reductions_seen_ = 0;
  }
  for (; reductions_seen_ < descents_.back().size(); ++reductions_seen_) {
    const std::vector<Index> target = descents_.back()[reductions_seen_].targets();
    for (Node& label : labels_) label = label != kNone ? target[label] : kNone;
  }
  int level = 0;
  for (const Hierarchy& descent : descents_)
    level += static_cast<int>(std::ranges::count_if(descent, &Reduction::is_contraction));
  return {level, scale_, labels_};
}

}  // namespace lacut::solver
