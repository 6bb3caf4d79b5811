// A level is the problem on some nodes: A, and where there are any, G and the null model. One K
// contracts all three. How it is coarsened and refined is in method.hpp.
#pragma once

#include "solver/run.hpp"

namespace lacut::solver {

/// What a level has beside its costs.
struct Structure {
  /// G has a positive entry for each base edge, which alone connect a cluster. Without it all do.
  std::optional<Matrix> base{};
  NullModel null_model{};

  bool empty() const { return !base && null_model.empty(); }

  Structure contracted(Run& run, const Partition& k) const {
    Structure coarse;
    if (base) coarse.base = run.contract(*base, k);
    if (!null_model.empty()) coarse.null_model = run.sized().contract_sizes(null_model, k);
    return coarse;
  }
};

/// A level whose parts belong to someone else.
struct LevelView {
  const Matrix& costs;
  const Structure& structure;

  Index nodes() const { return costs.rows(); }
  const Matrix& connections() const { return structure.base ? *structure.base : costs; }
  Cost objective(Run& run, const Partition& k) const {
    const NullModel& model = structure.null_model;
    return run.contraction().cut_cost(costs, k) +
           (model.empty() ? 0 : run.sized().penalty(model, k));
  }
};

struct Level {
  Matrix costs;
  Structure structure{};

  LevelView view() const { return {costs, structure}; }
};

inline Level contract(Run& run, LevelView level, const Partition& k) {
  return {run.contract(level.costs, k), level.structure.contracted(run, k)};
}

/// choose(A⁺⟨G⟩ + A⁻): only base edges can be chosen, and every repulsive edge is a conflict.
template <class Choose>
Partition among_joinable(Run& run, LevelView level, Choose choose) {
  if (!level.structure.base) return choose(level.costs);
  return choose(run.timed(Phase::Select, [&] {
    return run.selection().mask_attraction(level.costs, *level.structure.base);
  }));
}

}  // namespace lacut::solver
