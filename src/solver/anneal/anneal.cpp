#include "solver/anneal/anneal.hpp"

#include "solver/anneal/row_gains.hpp"
#include "solver/anneal/table_gains.hpp"

namespace lacut::solver {

bool is_dense(const Matrix& a) {
  return DenseCosts::fills_enough(a);
}

std::vector<Labels> anneal_on_host(Run& run, const Matrix& a, const Labels& start, int passes) {
  const Annealing& annealing = run.parameters().refinement.annealing;
  const Cooling cooling{passes, is_dense(a) ? annealing.dense : annealing.sparse};
  run.add_work(a.row_range().work);
  if (!DenseCosts::suit(a))
    return run_chains(run, cooling, [&](Seed) { return RowGains(a, start); });
  const DenseCosts table(a);
  return run_chains(run, cooling, [&](Seed) { return TableGains(table, start); });
}

std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start, int passes) {
  return run.timed(Phase::Refine, [&] {
    return partitions_of(memory_of(run, a),
                         anneal_on_host(run, *HostMatrix(a), start.labels.download(), passes));
  });
}

}  // namespace lacut::solver
