#include "solver/anneal/row_gains.hpp"

namespace lacut::solver {

RowGains::RowGains(const Matrix& a, const Matrix& reach, Labels labels)
    : a_(a.view()),
      reach_(reach.view()),
      clusters_(std::move(labels)),
      best_(a.rows(), Move{kStale}),
      row_(a.rows()) {}

Move RowGains::find_move(Index node) {
  const Index own = clusters_.of(node);
  work_ += a_.length(node);
  for (Index e = a_.begin(node); e < a_.end(node); ++e) {
    row_[clusters_.of(a_.columns[e])] += a_.values[e];
  }
  Move best = clusters_.size(own) > 1 ? Move{kNewCluster, 0} : Move{};
  for (Index e = reach_.begin(node); e < reach_.end(node); ++e) {
    const Index cluster = clusters_.of(reach_.columns[e]);
    const Cost attraction = row_[cluster];
    if (cluster == own || attraction < best.gain || attraction == kCannotLink) continue;
    if (attraction > best.gain || cluster > best.target) best = {cluster, attraction};
  }
  best.gain -= row_[own];
  for (Index e = a_.begin(node); e < a_.end(node); ++e) row_[clusters_.of(a_.columns[e])] = 0;
  return best;
}

bool RowGains::apply(Index node, Index target) {
  // Its cluster may have lost members that are no neighbours, so that the node is alone already.
  const bool stays_alone = target == kNewCluster && clusters_.size(clusters_.of(node)) == 1;
  if (!stays_alone) clusters_.move(node, target);
  work_ += a_.length(node);
  best_[node].target = kStale;
  for (Index e = a_.begin(node); e < a_.end(node); ++e) best_[a_.columns[e]].target = kStale;
  return true;
}

}  // namespace lacut::solver
