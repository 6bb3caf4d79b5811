#include "solver/anneal/anneal.hpp"
#include "solver/levels/joins.hpp"

namespace lacut::solver {
namespace {

class PlainCoarsener final : public InsideFirst {
 public:
  PlainCoarsener(Run& run, std::optional<Partition> start, std::uint32_t noise)
      : InsideFirst(run, std::move(start), noise),
        plain_(run.parameters().problems.plain),
        edges_(plain_.joins, noise) {}

  bool may_have_finished_nodes() const override { return edges_.uses_forest(); }

 private:
  Partition join(Run& run, LevelView level) override {
    Partition k = edges_(run, level.costs);
    if (k.clusters == level.nodes() || k.clusters <= plain_.slow_forest * level.nodes()) return k;
    Partition gathered = move_nodes(run, level, k.clone(), plain_.gathering);
    return gathered.clusters < k.clusters ? std::move(gathered) : std::move(k);
  }

  const PlainSearch& plain_;
  MatchingThenForest edges_;
};

class PlainRefiner final : public Refiner {
 public:
  Partition improve(Run& run, LevelView level, Partition clustering,
                    const Effort& effort) const override {
    return move_nodes(run, level, std::move(clustering), effort);
  }

  std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                int passes) const override {
    return solver::anneal(run, level.costs, start, passes);
  }

  /// Takes `other` in each region where it is no worse. With clusters named alike on both sides,
  /// the way from one to the other is a set of node moves, of which the losing groups can be rolled
  /// back.
  Partition best_of_both(Run& run, LevelView level, const Partition& base,
                         const Partition& other) const override {
    const Matrix& a = level.costs;
    run.add_work(a.row_range().work);
    return run.timed(Phase::Refine, [&] {
      const Partition before = run.partitions().name_by_hubs(a, base);
      return run.partitions().renumber(
          run.moves().roll_back_losses(a, before, run.partitions().name_by_hubs(a, other)));
    });
  }

  std::vector<Partition> variations(Run& run, LevelView rest, const Partition& best,
                                    const Effort& /*effort*/,
                                    Index entries_of_whole) const override {
    std::vector<Partition> found;
    if (entries_of_whole >= run.parameters().problems.plain.fewest_entries_to_anneal)
      found.push_back(cool(run, rest, best.clone()));
    return found;
  }
};

}  // namespace

Method plain_method(const Parameters& parameters) {
  static const PlainRefiner refiner;
  return {make_coarsener<PlainCoarsener>, refiner, parameters.problems.plain.budgets};
}

}  // namespace lacut::solver
