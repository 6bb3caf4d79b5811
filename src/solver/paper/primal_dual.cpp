#include "solver/paper/primal_dual.hpp"

#include "lacut/error.hpp"
#include "solver/paper/messages.hpp"
#include "solver/steps/ranking.hpp"

namespace lacut::solver {
namespace {

/// The contraction set of Algorithm 1: a matching until too few edges match, and from then on the
/// forest.
class EdgeChoice {
 public:
  Partition choose(Run& run, const Matrix& a) {
    const Tuning& tuning = run.options().tuning;
    const Seed seed = run.next_seed();
    return run.timed(Phase::Select, [&] {
      if (!uses_forest_) {
        Partition k =
            run.selection().match(a, {{seed}, tuning.matching_floor, tuning.handshake_rounds});
        const Index pairs = a.rows() - k.clusters;
        if (pairs > 0 && pairs >= tuning.matching_share * a.rows()) return k;
        uses_forest_ = true;
      }
      Partition k = run.selection().forest(a, {seed, joined_few_ ? kOctaveNoise : 0});
      joined_few_ = joins_few(k);
      return k;
    });
  }

  bool uses_forest() const { return uses_forest_; }

 private:
  bool uses_forest_ = false;
  bool joined_few_ = false;
};

class ContractionLoop {
 public:
  explicit ContractionLoop(Run& run) : run_(run) {}

  /// Until no edge is chosen. With `is_guided`, messages on each contraction guide the next choice.
  void contract_fully(Matrix a, bool is_guided, Hierarchy& levels) {
    constexpr double kOpenShareWorthCopying = 0.85;
    EdgeChoice choice;
    for (bool has_guide = false; !run_.should_stop(); has_guide = is_guided) {
      Partition k = has_guide ? choice.choose(run_, guide_for(a)) : choice.choose(run_, a);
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
  /// A itself is contracted and not its guide, or the levels' messages would pile up and drown c.
  Matrix guide_for(const Matrix& a) {
    Matrix guide = run_.timed(Phase::Messages, [&] { return a.clone(); });
    reparametrise(run_, guide, Searched::Contraction);
    return guide;
  }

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
