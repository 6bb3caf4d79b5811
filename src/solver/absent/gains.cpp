#include "solver/absent/gains.hpp"

#include <cmath>

namespace lacut::solver::absent {

Gains::Gains(const Matrix& a, const NullModel& model, Labels labels, Seed seed)
    : a_(a),
      model_(model),
      labels_(std::move(labels)),
      clusters_(a.rows()),
      members_(a.rows()),
      seed_(seed) {
  for (Index node = 0; node < nodes(); ++node) {
    ++members_[labels_[node]];
    for (const int term : {0, 1}) clusters_[labels_[node]].sizes[term] += model.sizes[node][term];
  }
  for (Index cluster = 0; cluster < nodes(); ++cluster) {
    if (members_[cluster] == 0) empty_clusters_.push_back(cluster);
  }
}

Move Gains::best_move(Index node, const Index* within) {
  constexpr int kWorkPerNode = 8;
  const MatrixView a = a_.view();
  const Index own = labels_[node];
  work_ += a.length(node) + kWorkPerNode;
  if (std::ssize(linked_) < a.length(node)) linked_.resize(a.length(node));
  Index count = 0;
  for (Index e = a.begin(node); e < a.end(node); ++e) {
    const Index other = a.columns[e];
    const bool counts = within == nullptr || within[other] == within[node];
    const Index cluster = counts ? labels_[other] : own;
    Cost& link = clusters_[cluster].link;
    linked_[count] = cluster;
    count += link == 0 ? 1 : 0;
    link += counts ? a.values[e] : 0;
  }

  const NullModel::Sizes& size = model_.sizes[node];
  const NullModel::Sizes& all = clusters_[own].sizes;
  const Cost hold = std::exchange(clusters_[own].link, 0) -
                    model_.between(size, {all[0] - size[0], all[1] - size[1]});
  Index target = kNone;
  Cost best = is_alone(node) ? -la::kInfinity : 0;
  for (const Index cluster : std::span(linked_).first(count)) {
    const Cost link = std::exchange(clusters_[cluster].link, 0);
    if (link == 0) continue;  // the node's own, or one that has been seen
    const Cost pull = link - model_.between(size, clusters_[cluster].sizes);
    const bool wins_tie = pull == best && pull > -la::kInfinity &&
                          (target == kNone || la::pair_hash(cluster, node, seed_) >
                                                  la::pair_hash(target, node, seed_));
    if (pull <= best && !wins_tie) continue;
    best = pull;
    target = cluster;
  }
  return {target, std::trunc(best - hold)};  // less than 1 is rounding
}

bool Gains::apply(Index node, Index target) {
  if (target == kNone) {
    target = empty_clusters_.back();
    empty_clusters_.pop_back();
  }
  const Index own = std::exchange(labels_[node], target);
  ++members_[target];
  if (--members_[own] == 0) empty_clusters_.push_back(own);
  for (const int term : {0, 1}) {
    clusters_[own].sizes[term] -= model_.sizes[node][term];
    clusters_[target].sizes[term] += model_.sizes[node][term];
  }
  return true;
}

}  // namespace lacut::solver::absent
