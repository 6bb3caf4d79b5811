#include "solver/judge.hpp"

namespace lacut::solver {

double Judge::objective(const Partition& k) const {
  return stand_in_ ? stand_in_->pairs->objective(k.labels.download())
                   : run_.input().objective(problem_.edges, k);
}

bool Judge::is_better(const Partition& one, const Partition& other) const {
  if (!stand_in_) return run_.input().objective_change(problem_.edges, other, one) < 0;
  const auto [high, low] = stand_in_->pairs->gain(other.labels.download());
  return (stand_in_->pairs->gain(one.labels.download()) + la::PreciseSum{-high, -low}).value() > 0;
}

Partition Judge::connected_parts(const Partition& k) const {
  if (stand_in_ && stand_in_->pairs->terms().size() > 1) return run_.partitions().renumber(k);
  return run_.input().connected_parts(stand_in_ ? stand_in_->listed : problem_.base_edges(), k);
}

std::optional<Partition> Judge::better_components(const Partition& k, double its_objective) const {
  // They cut nothing but lifted edges and absent pairs.
  if (problem_.lifted == 0 && !stand_in_ && its_objective <= 0) return std::nullopt;
  const Edges edges = stand_in_ ? stand_in_->listed : problem_.base_edges();
  Partition components = run_.input().must_link_groups(edges, -std::numeric_limits<double>::max());
  if (objective(components) > its_objective || !is_better(components, k) ||
      run_.input().broken_constraint(problem_.edges, la::kInfinity, components) != kNone)
    return std::nullopt;
  return components;
}

double Judge::bound_here(double stated) const {
  return stand_in_ ? (stated - stand_in_->offset - last_bits(stated)) * stand_in_->multiplier
                   : stated;
}

double Judge::last_bits(double objective) const {
  constexpr double kShare = 1e-14;
  return kShare * (stand_in_ ? stand_in_->pairs->total() : std::fabs(objective));
}

}  // namespace lacut::solver
