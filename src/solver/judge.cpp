#include "solver/judge.hpp"

namespace lacut::solver {

double Judge::objective(const Partition& k) const {
  return stand_in_ ? stand_in_->pairs->objective(k.labels.download()) : source_.objective(k);
}

bool Judge::is_better(const Partition& one, const Partition& other) const {
  if (!stand_in_) return source_.objective_change(other, one) < 0;
  const auto [high, low] = stand_in_->pairs->gain(other.labels.download());
  return (stand_in_->pairs->gain(one.labels.download()) + la::PreciseSum{-high, -low}).value() > 0;
}

Partition Judge::connected_parts(const Partition& k) const {
  if (stand_in_ && stand_in_->pairs->terms().size() > 1) return run_.partitions().renumber(k);
  return source_.connected_parts(k);
}

std::optional<Partition> Judge::better_components(const Partition& k, double its_objective) const {
  // They cut nothing but lifted edges and absent pairs.
  if (!problem_.is_lifted() && !stand_in_ && its_objective <= 0) return std::nullopt;
  Partition components = source_.components();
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
