#include "solver/levels/joins.hpp"

#include "solver/interfaces/ranking.hpp"

namespace lacut::solver {
namespace {

bool joins_few(const Partition& k, const Joining& joining) {
  return k.nodes() - k.clusters < k.nodes() / joining.nodes_per_join;
}

}  // namespace

Partition MatchingThenForest::operator()(Run& run, const Matrix& a) {
  const Seed seed = run.next_seed();
  run.add_work(a.row_range().work);
  return run.timed(Phase::Select, [&] {
    if (!uses_forest_ && a.entries() <= rule_.most_entries_for_matching) {
      Partition k = run.selection().match(a, {{seed, noise_}, rule_.floor, rule_.handshake_rounds});
      const Index pairs = a.rows() - k.clusters;
      if (pairs > 0 && pairs >= rule_.least_pairs_per_node * a.rows()) return k;
    }
    uses_forest_ = true;
    // Along a chain of conflicts with rising costs only the last edge survives. Noise breaks it.
    Partition k = run.selection().forest(a, {seed, has_joined_few_ ? kFactorTwoNoise : noise_});
    has_joined_few_ = joins_few(k, run.parameters().levels.joining);
    return k;
  });
}

Stall::Stall(const Run& run, const Matrix& first)
    : joining_(run.parameters().levels.joining),
      work_left_(joining_.slow_work_always_allowed +
                 joining_.slow_work_per_entry * first.row_range().work) {}

bool Stall::ends_at(const Matrix& a, const Partition& k) {
  if (joins_few(k, joining_)) work_left_ -= a.row_range().work;
  return work_left_ < 0;
}

std::optional<Partition> InsideFirst::next(LevelView level) {
  if (!start_) {
    Partition k = join(run_, level);
    if (k.clusters == k.nodes()) return std::nullopt;
    return k;
  }
  Partition k = among_joinable(run_, level, [&](const Matrix& costs) {
    run_.add_work(costs.row_range().work);
    return run_.timed(Phase::Select, [&] {
      return run_.selection().join_strongest(costs, *start_, {run_.next_seed(), noise_});
    });
  });
  if (k.clusters >= run_.parameters().levels.joining.slow_joining_inside * k.nodes())
    return run_.partitions().renumber(*std::exchange(start_, std::nullopt));
  start_ = run_.partitions().coarsen(*start_, k);
  return k;
}

}  // namespace lacut::solver
