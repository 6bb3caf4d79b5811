#include "solver/anneal/row_gains.hpp"

namespace lacut::solver {

RowGains::RowGains(const Matrix& a, const Matrix& reach, Labels labels)
    : a_(a.view()),
      reach_(reach.view()),
      clusters_(std::move(labels)),
      best_(a.rows(), Move{kStale}),
      row_(a.rows()) {}

RowGains::RowGains(const Matrix& a, const NullModel& model, Labels labels, Seed seed)
    : RowGains(a, std::move(labels)) {
  model_ = &model;
  seed_ = seed;
  cluster_sizes_.resize(a.rows());
  for (Index node = 0; node < a.rows(); ++node) {
    Sizes& sum = cluster_sizes_[clusters_.of(node)];
    sum = sum + model.sizes[node];
  }
}

template <class Repulsion, class TieRank>
Move RowGains::find_move(Index node, Repulsion repulsion, TieRank tie_rank) {
  const Index own = clusters_.of(node);
  work_ += a_.length(node);
  for (Index e = a_.begin(node); e < a_.end(node); ++e) {
    row_[clusters_.of(a_.columns[e])] += a_.values[e];
  }
  Move best = clusters_.size(own) > 1 ? Move{kNewCluster, 0} : Move{};
  for (Index e = reach_.begin(node); e < reach_.end(node); ++e) {
    const Index cluster = clusters_.of(reach_.columns[e]);
    if (cluster == own || cluster == best.target) continue;
    const Cost attraction = row_[cluster] - repulsion(cluster);
    if (attraction < best.gain || attraction == kCannotLink) continue;
    if (attraction > best.gain || best.target < 0 || tie_rank(cluster) > tie_rank(best.target))
      best = {cluster, attraction};
  }
  best.gain -= row_[own] - repulsion(own);
  for (Index e = a_.begin(node); e < a_.end(node); ++e) row_[clusters_.of(a_.columns[e])] = 0;
  return best;
}

Move RowGains::find_move(Index node) {
  if (model_ == nullptr)
    return find_move(
        node, [](Index) { return 0.0; }, std::identity{});
  const Sizes size = model_->sizes[node];
  const auto repulsion = [&, own = clusters_.of(node)](Index cluster) {
    return std::trunc(
        model_->gammas.between(size, cluster_sizes_[cluster] - (cluster == own ? size : Sizes{})));
  };
  return find_move(node, repulsion,
                   [&](Index cluster) { return la::pair_hash(cluster, node, seed_); });
}

bool RowGains::apply(Index node, Index target) {
  // Its cluster may have lost members that are no neighbours, so that the node is alone already.
  const Index from = clusters_.of(node);
  const bool stays_alone = target == kNewCluster && clusters_.size(from) == 1;
  const Index to = stays_alone ? from : clusters_.move(node, target);
  if (model_ != nullptr) {
    cluster_sizes_[from] = cluster_sizes_[from] - model_->sizes[node];
    cluster_sizes_[to] = cluster_sizes_[to] + model_->sizes[node];
    return true;
  }
  work_ += a_.length(node);
  best_[node].target = kStale;
  for (Index e = a_.begin(node); e < a_.end(node); ++e) best_[a_.columns[e]].target = kStale;
  return true;
}

}  // namespace lacut::solver
