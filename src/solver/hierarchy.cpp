#include "solver/hierarchy.hpp"

namespace lacut::solver {

Partition Level::project(Run& run, const Partition& coarse) const {
  if (is_contraction()) return run.partitions().compose(k_, coarse);
  return run.partitions().extend(open_nodes_, nodes_, coarse);
}

Partition project(Run& run, std::span<const Level> levels, Partition coarse) {
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    coarse = level->project(run, coarse);
  }
  return coarse;
}

Partition flatten(Run& run, std::span<const Level> levels, Index nodes) {
  return project(
      run, levels,
      run.partitions().singletons(levels.empty() ? nodes : levels.back().coarse_nodes()));
}

std::optional<Coarsening> drop_finished_nodes(Run& run, const Matrix& a, double largest_share) {
  return run.timed(Phase::Contract, [&]() -> std::optional<Coarsening> {
    Array<Index> open = run.contraction().open_nodes(a);
    if (open.size() >= largest_share * a.rows()) return std::nullopt;
    Matrix core = run.contraction().submatrix(a, open);
    return Coarsening{{std::move(open), a.rows()}, std::move(core)};
  });
}

}  // namespace lacut::solver
