#include "solver/paper/primal_dual.hpp"

#include "lacut/error.hpp"
#include "solver/paper/edge_choice.hpp"
#include "solver/paper/messages.hpp"

namespace lacut::solver {
namespace {

class ContractionLoop {
 public:
  explicit ContractionLoop(Run& run) : run_(run) {}

  /// Until no edge is chosen. With `is_guided`, messages on each contraction guide the next choice.
  void contract_fully(Matrix a, bool is_guided, Hierarchy& levels) {
    constexpr double kOpenShareWorthCopying = 0.85;
    // A larger level is contracted along its strongest edges, which a guide hardly changes.
    constexpr Index kMostGuidedEntries = 1 << 20;
    EdgeChoice choice(run_.options().tuning);
    for (bool is_first = true; !run_.should_stop(); is_first = false) {
      const bool has_guide = is_guided && !is_first && a.entries() <= kMostGuidedEntries;
      Partition k = has_guide ? choice.choose(run_, guide_for(run_, a)) : choice.choose(run_, a);
      if (k.clusters == a.rows()) return;
      if (!run_.should_stop()) a = contract(std::move(a), k, !has_guide);
      levels.emplace_back(std::move(k));
      run_.report("contract", ++contractions_,
                  [&] { return run_.partitions().singletons(levels.back().coarse_nodes()); });
      if (!choice.uses_forest() || run_.should_stop()) continue;
      if (std::optional<Coarsening> core = drop_finished_nodes(run_, a, kOpenShareWorthCopying)) {
        a = std::move(core->matrix);
        levels.push_back(std::move(core->level));
      }
    }
  }

 private:
  /// A′ = offdiag(Kᵀ A K). The diagonal is twice what each new cluster takes off the objective.
  Matrix contract(Matrix a, const Partition& k, bool must_gain) {
    return run_.timed(Phase::Contract, [&] {
      la::Contraction product = run_.contraction().consume_and_contract(std::move(a), k);
      if (must_gain && run_.contraction().smallest(product.diagonal) < 0) {
        throw Error("a contraction would raise the objective: run `lacut check` on this back end");
      }
      return std::move(product.off_diagonal);
    });
  }

  Run& run_;
  int contractions_ = 0;
};

}  // namespace

void solve_as_in_paper(Run& run, const RoundedEdges& input, Matrix a, Stages& stages) {
  const Options& options = run.options();
  const Index nodes = input.edges.dimension;
  if (passes_messages(options, Searched::Input)) reparametrise(run, a, Searched::Input);
  if (options.mode == Mode::D) return;
  ContractionLoop loop(run);
  loop.contract_fully(std::move(a), passes_messages(options, Searched::Contraction), stages.back());
  if (options.mode == Mode::P || run.should_stop()) return;

  // Under the input's own costs, some clusters may still attract. Chords may have left one in
  // pieces.
  Partition k = run.timed(Phase::Finish, [&] {
    return run.input().connected_parts(input.edges, flatten(run, stages.back(), nodes));
  });
  a = run.timed(Phase::Contract,
                [&] { return run.input().assemble_contracted(input.edges, input.grid, k); });
  stages.emplace_back().emplace_back(std::move(k));
  loop.contract_fully(std::move(a), false, stages.back());
}

}  // namespace lacut::solver
