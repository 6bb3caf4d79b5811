// The ways to a better clustering that the search takes by turns. Each kind of problem has its own.
#pragma once

#include "solver/refine/multilevel.hpp"

namespace lacut::solver {

class Heuristics {
 public:
  virtual ~Heuristics() = default;

  /// A clustering from singletons. With `reports`, the user hears of each level.
  virtual Partition construct(const CycleSettings& settings, bool reports) = 0;
  /// One that is built on other costs between the same nodes, and then improved on the true ones.
  virtual Partition follow(const Matrix& guide, const CycleSettings& first, const Effort& then) = 0;
  /// Moves whole pieces of the clusters.
  virtual Partition v_cycle(const Partition& start, const CycleSettings& settings) = 0;
  /// Solves again where two clusterings disagree, on the guide's costs if there is one.
  virtual Partition recombine(const Partition& first, const Partition& second, const Matrix* guide,
                              const CycleSettings& settings) = 0;
  /// The ends of some chains, which may be worse than the start.
  virtual std::vector<Partition> anneal(const Partition& start, int sweeps) = 0;
};

std::unique_ptr<Heuristics> plain_heuristics(Run& run, const Matrix& a);

}  // namespace lacut::solver
