// The costs of all pairs as A − Σ γ s sᵀ, in numbers that do not drown the listed costs.
//
// A node that one absent pair repels by more than all its edges attract is better off alone, so no
// optimum has that pair inside a cluster. That still holds if the repulsion is lowered to twice the
// largest attraction of any node. Lowering it leaves every bound on the gain valid.
#pragma once

#include "graph/all_pairs.hpp"

namespace lacut::detail {

struct TamedPairs {
  explicit TamedPairs(const AllPairs& pairs);

  std::vector<NullTerm> terms;
  /// A, for the edges of `listed()`; empty where those have their own costs.
  std::vector<double> costs;
  /// Of single nodes, as the cut cost in A and the penalty.
  double objective_of_singletons = 0;
  /// On that objective, if each pair could be cut or joined on its own.
  double trivial_bound = 0;
};

}  // namespace lacut::detail
