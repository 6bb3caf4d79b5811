#include "solver/witness.hpp"

#include "solver/host/labels.hpp"

namespace lacut::solver {

Witness::Witness(const Problem& problem, const la::Grid& grid) {
  detail::Evidence& evidence = evidence_.emplace();
  evidence.nodes.value = problem.edges.dimension;
  evidence.scale.value = std::ilogb(grid.scale);
  evidence.hard.value = grid.constraints_from;
  if (!problem.stands_in) return;
  // `verify` computes these costs in its own way, so none may lie at the threshold.
  evidence.hard.value /= 2;
  problem.stands_in->describe(evidence);
}

void Witness::join_must_links(const Partition& k) {
  if (!evidence_) return;
  evidence_->joins_must_links = true;
  contract(k);
}

// The step gives K alone, so each node's move is found again: to the smallest of its strongest
// neighbours, if that outweighs the others.
void Witness::join_dominant_edges(const Matrix& a, const Partition& k) {
  if (!evidence_) return;
  std::vector<detail::Evidence::Pair>& moves = evidence_->dominant_edges.emplace_back().value;
  const HostMatrix rows(a);
  for (Index u = 0; u < rows->rows(); ++u) {
    Entry strongest{u, kNone, 0};
    Cost weight = 0;
    for (Index e = rows->offsets[u]; e < rows->offsets[u + 1]; ++e) {
      const Entry edge = rows->view().entry(u, e);
      weight += std::fabs(edge.value);
      if (std::pair(edge.value, -edge.column) > std::pair(strongest.value, -strongest.column))
        strongest = edge;
    }
    if (strongest.value > 0 && 2 * strongest.value >= weight)
      moves.push_back({on_input(u), on_input(strongest.column)});
  }
  contract(k);
}

void Witness::contract(const Partition& k) {
  const Labels labels = k.labels.download();
  std::vector<Node> members(k.clusters);
  for (Index node = k.nodes() - 1; node >= 0; --node) members[labels[node]] = on_input(node);
  members_ = std::move(members);
}

void Witness::offer(Cost bound, const Triangles& triangles, Rounding rounding) {
  if (!evidence_) return;
  is_last_best_ = bound >= bound_;
  if (is_last_best_) {
    bound_ = bound;
    evidence_->rounding.value = rounding;
    settled_in_best_ = settled_.size();
  }
  Listed& kept = is_last_best_ ? evidence_->triangles.value : last_;
  kept.clear();
  const std::vector<Triangle> corners = triangles.corners.download();
  const std::vector<Cost> costs = triangles.costs.download();
  for (std::size_t t = 0; t < corners.size(); ++t) {
    const auto side = [&](int number) {
      return static_cast<std::int64_t>(costs[number * corners.size() + t]);
    };
    if (side(0) == 0 && side(1) == 0 && side(2) == 0) continue;
    const auto [i, j, k] = corners[t];
    kept.push_back({{on_input(i), on_input(j), on_input(k)}, {side(0), side(1), side(2)}});
  }
}

void Witness::settle() {
  if (!evidence_) return;
  Listed& last = is_last_best_ ? evidence_->triangles.value : last_;
  settled_.insert(settled_.end(), last.begin(), last.end());
  last.clear();
  if (is_last_best_) settled_in_best_ = settled_.size();
}

std::optional<detail::Evidence> Witness::take() && {
  if (!evidence_) return std::nullopt;
  settled_.resize(settled_in_best_);
  Listed& best = evidence_->triangles.value;
  best.insert(best.begin(), settled_.begin(), settled_.end());
  return std::move(evidence_);
}

}  // namespace lacut::solver
