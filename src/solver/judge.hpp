// The problem as the user stated it: clusterings are compared, finished and reported on those
// costs, and not on the rounded ones or on a stand-in.
#pragma once

#include "solver/source.hpp"

namespace lacut::solver {

class Judge {
 public:
  Judge(Run& run, const Problem& problem, Source& source)
      : run_(run), problem_(problem), source_(source), stand_in_(problem.stands_in) {}

  double objective(const Partition& k) const;
  /// Exact even where a huge objective would absorb the difference.
  bool is_better(const Partition& one, const Partition& other) const;
  /// Splits clusters into their connected parts, unless absent pairs can attract.
  Partition connected_parts(const Partition& k) const;
  /// The graph's connected components, if they are better and keep the constraints.
  std::optional<Partition> better_components(const Partition& k, double its_objective) const;

  /// A value of the problem, and a difference of two, in the user's terms.
  double stated(double value) const {
    return difference(value) + (stand_in_ ? stand_in_->offset : 0);
  }
  double difference(double value) const {
    return stand_in_ ? value / stand_in_->multiplier : value;
  }
  /// The other way round, for a bound.
  double bound_here(double stated) const;
  /// By so much, two ways to sum an objective may differ.
  double last_bits(double objective) const;

 private:
  Run& run_;
  const Problem& problem_;
  Source& source_;
  const std::optional<StandIn>& stand_in_;
};

}  // namespace lacut::solver
