#include "solver/lifted/connected_gains.hpp"

#include "lacut/la/disjoint_sets.hpp"

namespace lacut::solver::lifted {

bool ConnectedGains::apply(Index node, Index target) {
  if (holds_together_without(node)) return gains_.apply(node, target);
  gains_.block(node);
  return false;
}

// Searches from all of the node's neighbours in its cluster at once, until they have met. It gives
// up between layers only, so that the order of a row cannot matter.
bool ConnectedGains::holds_together_without(Index node) {
  // In an image the neighbours meet around the node, or only very far away.
  constexpr std::int64_t kMostWork = 2000;
  const Index cluster = clusters().of(node);
  const std::int64_t search = ++searches_;
  frontier_.clear();
  joined_sources_.clear();
  for (Index e = base_.begin(node); e < base_.end(node); ++e) {
    const Index neighbour = base_.columns[e];
    if (clusters().of(neighbour) != cluster) continue;
    const auto source = static_cast<Index>(frontier_.size());
    visits_[neighbour] = {search, source};
    frontier_.push_back(neighbour);
    joined_sources_.push_back(source);
  }
  const la::DisjointSets sources{joined_sources_.data()};
  auto groups = std::ssize(frontier_);
  const auto group_of = [&](Index u) { return sources.find(visits_[u].source); };
  for (const std::int64_t start = work_; groups > 1; frontier_.swap(next_frontier_)) {
    // If only one search is still growing, the others were closed in.
    if (std::ranges::adjacent_find(frontier_, std::not_equal_to{}, group_of) == frontier_.end()) {
      return false;
    }
    std::int64_t layer = 0;
    for (const Index u : frontier_) layer += base_.length(u);
    if (work_ + layer > start + kMostWork) return false;
    work_ += layer;
    next_frontier_.clear();
    for (const Index u : frontier_) {
      for (Index e = base_.begin(u); e < base_.end(u); ++e) {
        const Index v = base_.columns[e];
        if (v == node || clusters().of(v) != cluster) continue;
        if (visits_[v].search != search) {
          visits_[v] = visits_[u];
          next_frontier_.push_back(v);
        } else if (group_of(u) != group_of(v)) {
          sources.unite(visits_[u].source, visits_[v].source);
          if (--groups == 1) return true;
        }
      }
    }
  }
  return true;
}

}  // namespace lacut::solver::lifted
