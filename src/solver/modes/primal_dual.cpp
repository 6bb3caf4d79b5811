#include "solver/modes/primal_dual.hpp"

#include "solver/dual/sweeps.hpp"
#include "solver/levels/joins.hpp"
#include "solver/modes/user_steps.hpp"

namespace lacut::solver {
namespace {

/// A larger level is contracted along its strongest edges, which messages hardly change.
constexpr Index kMostEntriesForMessages = 1 << 20;

/// A copy costs about a third of a level, and the finished nodes would be carried through many.
constexpr double kOpenShareWorthCopying = 0.8;

class ContractionLoop {
 public:
  explicit ContractionLoop(Run& run) : run_(run) {}

  /// Until no edge is chosen. With `uses_messages`, each level but the first is reparametrised for
  /// the choice of its edges.
  void contract_fully(Level level, bool uses_messages, Hierarchy& reductions) {
    const Tuning& tuning = run_.options().tuning;
    MatchingThenForest edges(
        {tuning.matching_floor, tuning.handshake_rounds, tuning.matching_share});
    Stall stall(run_, level.costs);
    for (bool is_first = true; !run_.should_stop(); is_first = false) {
      const bool has_messages =
          uses_messages && !is_first && level.costs.entries() <= kMostEntriesForMessages;
      Partition k = has_messages
                        ? choose({reparametrised_copy(run_, level.costs), level.structure}, edges)
                        : choose(level.view(), edges);
      // A user's own rule may well join one pair at a time.
      if (k.clusters == k.nodes() ||
          (!run_.options().steps.select && stall.ends_at(level.costs, k)))
        return;
      if (!run_.should_stop())
        level = contract(std::move(level), k, !has_messages && !run_.options().steps.select);
      reductions.emplace_back(std::move(k));
      run_.report("contract", ++contractions_,
                  [&] { return run_.partitions().singletons(reductions.back().coarse_nodes()); });
      if (edges.uses_forest() && !run_.should_stop())
        drop_finished_nodes(run_, level, reductions, kOpenShareWorthCopying);
    }
  }

 private:
  Partition choose(LevelView level, MatchingThenForest& edges) {
    return among_joinable(run_, level, [&](const Matrix& costs) {
      if (run_.options().steps.select)
        return run_.timed(Phase::Select, [&] { return users_selection(run_, costs); });
      return edges(run_, costs);
    });
  }

  /// A′ = offdiag(Kᵀ A K). The diagonal is twice what each new cluster takes off the objective.
  Level contract(Level level, const Partition& k, bool must_gain) {
    if (run_.options().steps.contract) {
      return {run_.timed(Phase::Contract, [&] { return users_contraction(run_, level.costs, k); }),
              level.structure.contracted(run_, k)};
    }
    la::Contraction product = run_.consume_and_contract(std::move(level.costs), k);
    if (must_gain && run_.contraction().smallest(product.diagonal) < 0) {
      throw la::Failure(
          "a contraction would raise the objective: run `lacut check` on this back end");
    }
    return {std::move(product.off_diagonal), level.structure.contracted(run_, k)};
  }

  Run& run_;
  int contractions_ = 0;
};

}  // namespace

void solve_as_in_paper(Run& run, Source& source, Index nodes, Level level, Descents& descents) {
  const Options& options = run.options();
  if (passes_messages(run, Searched::Input)) reparametrise(run, level.costs, Searched::Input);
  if (options.mode == Mode::D) return;
  ContractionLoop loop(run);
  loop.contract_fully(std::move(level), passes_messages(run, Searched::Contraction),
                      descents.back());
  // A user's rule has ended that descent by joining nothing, and that ends the solve.
  if (options.mode == Mode::P || options.steps.select || run.should_stop()) return;

  // Under the input's own costs, some clusters may still attract. Chords may have left one in
  // pieces.
  Partition k = run.timed(
      Phase::Finish, [&] { return source.connected_parts(flatten(run, descents.back(), nodes)); });
  level = run.timed(Phase::Contract, [&] { return source.contracted(k); });
  descents.emplace_back().emplace_back(std::move(k));
  loop.contract_fully(std::move(level), false, descents.back());
}

}  // namespace lacut::solver
