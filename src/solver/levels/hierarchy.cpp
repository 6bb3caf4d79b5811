#include "solver/levels/hierarchy.hpp"

namespace lacut::solver {

std::vector<Index> Reduction::targets() const {
  if (is_contraction()) return k_.labels.download();
  std::vector<Index> targets(nodes_, kNone);
  for (Index next = 0; const Index node : open_nodes_.download()) targets[node] = next++;
  return targets;
}

Partition Reduction::project(Run& run, const Partition& coarse) const {
  if (is_contraction()) return run.partitions().compose(k_, coarse);
  return run.partitions().extend(open_nodes_, nodes_, coarse);
}

Partition project(Run& run, std::span<const Reduction> reductions, Partition coarse) {
  for (auto reduction = reductions.rbegin(); reduction != reductions.rend(); ++reduction) {
    coarse = reduction->project(run, coarse);
  }
  return coarse;
}

Partition flatten(Run& run, std::span<const Reduction> reductions, Index nodes) {
  return project(
      run, reductions,
      run.partitions().singletons(reductions.empty() ? nodes : reductions.back().coarse_nodes()));
}

void drop_finished_nodes(Run& run, Level& level, Hierarchy& reductions, double largest_open_share) {
  // A node that nothing attracts may still be a bridge, or have a size.
  if (!level.structure.empty()) return;
  run.timed(Phase::Contract, [&] {
    const Index nodes = level.costs.rows();
    Array<Index> open = run.contraction().open_nodes(level.costs);
    if (open.size() >= largest_open_share * nodes) return;
    level.costs = run.contraction().submatrix(level.costs, open);
    reductions.emplace_back(std::move(open), nodes);
  });
}

}  // namespace lacut::solver
