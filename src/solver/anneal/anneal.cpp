#include "solver/anneal/anneal.hpp"

#include "solver/anneal/row_gains.hpp"
#include "solver/anneal/table_gains.hpp"

namespace lacut::solver {
namespace {

template <class Gains, class Costs>
std::vector<Labels> cool(Run& run, const Costs& a, const Labels& start, Cooling cooling) {
  std::vector<Chain<Gains>> chains;
  for (int chain = 0; chain < kAnnealing.chains; ++chain) {
    cooling.seed = run.next_seed();
    chains.emplace_back(Gains(a, start), cooling);
  }
  return run_chains(run, std::move(chains));
}

}  // namespace

bool is_dense(const Matrix& a) {
  return DenseCosts::fills_enough(a);
}

std::vector<Labels> anneal_on_host(Run& run, const Matrix& a, const Labels& start, int passes) {
  const Cooling cooling{passes, is_dense(a) ? kAnnealing.dense : kAnnealing.sparse, 0};
  run.note_host_work("annealing");
  run.add_work(a.row_range().work);
  return DenseCosts::suit(a) ? cool<TableGains>(run, DenseCosts(a), start, cooling)
                             : cool<RowGains>(run, a, start, cooling);
}

std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start, int passes) {
  return run.timed(Phase::Refine, [&] {
    return partitions_of(memory_of(run, a),
                         anneal_on_host(run, *HostMatrix(a), start.labels.download(), passes));
  });
}

}  // namespace lacut::solver
