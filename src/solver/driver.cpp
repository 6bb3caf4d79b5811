#include "solver/driver.hpp"

#include "graph/message.hpp"
#include "lacut/error.hpp"
#include "solver/constraints.hpp"
#include "solver/exact/linear_program.hpp"
#include "solver/exact/prove.hpp"
#include "solver/host/labels.hpp"
#include "solver/levels/plain.hpp"
#include "solver/lifted/kind.hpp"
#include "solver/modes/search.hpp"

namespace lacut::solver {
namespace {

/// By so much of their size, two sums of the same costs may differ.
constexpr double kLastBits = 1e-14;

class Driver {
 public:
  Driver(Run& run, const Problem& problem)
      : run_(run),
        problem_(problem),
        survey_(checked_survey()),
        scaling_(
            run.timed(Phase::Assemble, [&] { return Scaling(run.input(), problem, survey_); })) {
    run.set_translation({[this](const Partition& k) { return objective(on_input(k.clone())); },
                         [this](Cost bound) { return user_bound(bound); }});
  }

  Solution solve() && {
    const Mode mode = run_.options().mode;
    Matrix a = assemble();
    const Cost trivial_bound = run_.dual().repulsion(a) + hidden_cost(a);
    if (!run_.options().initial_labels.empty()) take_initial_labels();
    if (survey_.must_links > 0 || scaling_.has_made_constraints()) {
      reduce(a, must_link_groups(run_, problem_, scaling_.grid().constraints_from));
    }
    if (!is_papers(mode) && problem_.lifted == 0) contract_dominant_edges(a);
    hidden_cost_ = hidden_cost(a);
    run_.raise_bound(trivial_bound - hidden_cost_);
    // Without a dual the bound is that of the input, whatever was contracted since.
    const bool has_dual = mode != Mode::P && mode != Mode::Fast;
    if (has_dual && !reductions().empty()) run_.raise_bound(run_.dual().repulsion(a));

    Level level{std::move(a), kind_after_reductions()};
    if (is_papers(mode)) {
      run_papers_mode(std::move(level));
    } else {
      run_search(level.view());
    }
    conclude();
    return std::move(solution_);
  }

 private:
  Hierarchy& reductions() { return solution_.stages.back(); }

  void run_papers_mode(Level level) {
    const auto contracted = [&](const Partition& k) {
      return Level{run_.input().assemble_contracted(problem_.edges, scaling_.grid(), k),
                   kind_of(&k)};
    };
    solve_as_in_paper(run_, {problem_.base_edges(), contracted}, std::move(level),
                      solution_.stages);
    if (run_.options().mode == Mode::D) return;
    finish(flatten(run_, reductions(), problem_.edges.dimension));
    if (run_.options().steps.empty()) return;
    const Index edge =
        run_.input().broken_constraint(problem_.edges, la::kInfinity, solution_.clustering);
    if (edge != kNone) {
      throw InvalidInput(text("the step \"", run_.options().steps.contract ? "contract" : "select",
                              "\" has let the nodes ", ends_of(run_, problem_, edge),
                              " join, which cannot link (-inf)"));
    }
  }

  /// With lifted edges only the bound on all edges can prove anything, so `exact` does what `best`
  /// does.
  void run_search(LevelView level) {
    const Mode mode = run_.options().mode;
    const Mode before_proof = problem_.lifted > 0 ? Mode::Best : Mode::Balanced;
    Found found = search(run_, level, mode == Mode::Exact ? before_proof : mode,
                         std::move(initial_), scaling_.precision().unit);
    const bool proves = mode == Mode::Exact && problem_.lifted == 0 && !run_.should_stop();
    if (proves && !scaling_.suits_unrounded_proof()) prove_rounded(level.costs, found);
    finish_with_best(std::move(found.clusterings));
    if (proves && scaling_.suits_unrounded_proof()) prove_unrounded();
  }

  void prove_rounded(const Matrix& a, Found& found) {
    const Partition& start = found.clusterings.back();
    if (run_.contraction().cut_cost(a, start) - run_.bound() < scaling_.precision().unit) return;
    Proof proof = prove(run_, a, start, found.triangles, {scaling_.precision()});
    run_.raise_bound(run_.contraction().cut_cost(a, proof.clustering) - proof.gap);
    found.clusterings.push_back(std::move(proof.clustering));
  }

  void prove_unrounded() {
    const la::Grid grid{1, scaling_.grid().constraints_from};
    const Partition k = run_.input().must_link_groups(problem_.edges, grid.constraints_from);
    const Matrix a = run_.input().assemble_contracted(problem_.edges, grid, k);
    const Proof proof = prove(run_, a, run_.partitions().coarsen(solution_.clustering, k), {}, {});
    finish(run_.partitions().compose(k, proof.clustering));
    unrounded_gap_ = proof.gap;
  }

  /// Labels that break a constraint which was made of a huge cost are worse than any result.
  void take_initial_labels() {
    Partition labels = initial_clustering(run_, problem_);
    const double from = scaling_.grid().constraints_from;
    if (!scaling_.has_made_constraints() ||
        run_.input().broken_constraint(problem_.edges, from, labels) == kNone) {
      initial_ = std::move(labels);
    }
  }

  /// Each is as good as those before it on the rounded costs. On the given ones it may not be.
  void finish_with_best(std::vector<Partition> clusterings) {
    Partition best = on_input(std::move(clusterings.back()));
    clusterings.pop_back();
    for (; scaling_.rounding_error() > 0 && !clusterings.empty(); clusterings.pop_back()) {
      Partition earlier = on_input(std::move(clusterings.back()));
      if (run_.input().objective_change(problem_.edges, best, earlier) < 0)
        best = std::move(earlier);
    }
    finish(std::move(best));
  }

  /// Of the input, contracted by K if there is one.
  std::unique_ptr<Kind> kind_of(const Partition* k) {
    if (problem_.lifted == 0) return plain_kind();
    Edges edges = problem_.base_edges();
    const Array<double> ones(run_.memory(), std::vector<double>(edges.count, 1));
    edges.values = ones.data();
    const la::Grid identity = la::Grid::identity();
    return lifted_kind(k != nullptr ? run_.input().assemble_contracted(edges, identity, *k)
                                    : run_.input().assemble(edges, identity));
  }

  std::unique_ptr<Kind> kind_after_reductions() {
    return run_.timed(Phase::Assemble, [&] {
      if (reductions().empty() || problem_.lifted == 0) return kind_of(nullptr);
      const Partition k = flatten(run_, reductions(), problem_.edges.dimension);
      return kind_of(&k);
    });
  }

  Survey checked_survey() {
    const Survey survey =
        run_.timed(Phase::Assemble, [&] { return run_.input().survey(problem_.edges); });
    if (survey.invalid > 0) {
      throw InvalidInput(std::to_string(survey.invalid) +
                         " edges have a node out of range, or a cost that is NaN or beyond 1e290");
    }
    return survey;
  }

  Matrix assemble() {
    return run_.timed(Phase::Assemble, [&] {
      Matrix a = run_.input().assemble(problem_.edges, scaling_.grid());
      Result& result = solution_.result;
      result.edges = a.entries() / 2;
      result.self_loops = survey_.self_loops;
      result.merged_edges = problem_.edges.count - result.self_loops - result.edges;
      return a;
    });
  }

  /// Finite costs that were added to a cannot-link edge vanish from A, but are always paid.
  Cost hidden_cost(const Matrix& a) {
    if (survey_.cannot_links == 0 && !scaling_.has_made_constraints()) return 0;
    Partition singletons = run_.partitions().singletons(a.rows());
    const Cost visible = run_.contraction().cut_cost(a, singletons);
    const Partition k = on_input(std::move(singletons));
    return run_.input().rounded_objective(problem_.edges, scaling_.grid(), k) - visible;
  }

  double user_bound(Cost bound) const { return scaling_.user_bound(bound + hidden_cost_); }

  /// A contraction that keeps an optimum, and so keeps bounds valid.
  void reduce(Matrix& a, Partition k) {
    a = run_.contract(a, k);
    if (initial_) initial_ = run_.partitions().coarsen(*initial_, k);
    reductions().emplace_back(std::move(k));
  }

  void contract_dominant_edges(Matrix& a) {
    // Of the nodes, at most, should remain. Social graphs, with their many leaves, get below it.
    constexpr double kWorthwhileShare = 0.8;
    // A user's clustering may cut such an edge, and must not get worse by being forced to join it.
    while (!initial_ && !run_.should_stop()) {
      Partition k = run_.timed(Phase::Select, [&] { return run_.selection().dominant_edges(a); });
      if (k.clusters >= kWorthwhileShare * a.rows()) return;
      reduce(a, std::move(k));
    }
  }

  Partition on_input(Partition k) { return project(run_, reductions(), std::move(k)); }

  double objective(const Partition& k) { return run_.input().objective(problem_.edges, k); }

  void finish(Partition clustering) {
    run_.timed(Phase::Finish, [&] {
      // The paper's modes end by joining along edges alone, unless they were cut short or changed.
      if (!is_papers(run_.options().mode) || run_.stop_reason() || !run_.options().steps.empty()) {
        clustering = run_.input().connected_parts(problem_.base_edges(), clustering);
      }
      solution_.result.objective = objective(clustering);
      solution_.result.clusters = clustering.clusters;
      solution_.clustering = std::move(clustering);
    });
  }

  /// Decided on the rounded costs, where sums are exact. A huge objective could absorb a gap.
  bool is_proven() {
    if (unrounded_gap_ < 1) return true;
    const Cost closed = scaling_.largest_closed_gap(run_.options().mode == Mode::Exact);
    const Result& result = solution_.result;
    const double doubt = kLastBits * std::fabs(result.objective) + scaling_.rounding_error();
    if (result.gap() > (closed + 1) / scaling_.grid().scale + doubt) return false;
    const Cost objective =
        run_.input().rounded_objective(problem_.edges, scaling_.grid(), solution_.clustering);
    return closed >= 0 && objective - (run_.bound() + hidden_cost_) <= closed;
  }

  void explain_missing_proof() {
    if (scaling_.largest_closed_gap(true) < 0) {
      run_.note(
          text("the costs span more digits than the solver's arithmetic holds, so it cannot prove "
               "the optimum: "
               "rounding them may hide a clustering that is better by up to ",
               scaling_.rounding_error(), "; for constraints, use inf and -inf"));
    } else if (problem_.lifted > 0) {
      run_.note("with lifted edges there is no search for a proof, so exact ended where best does");
    }
  }

  void conclude() {
    Result& result = solution_.result;
    result.lower_bound = user_bound(run_.bound());
    result.status = run_.stop_reason().value_or(Status::Finished);
    if (run_.options().mode == Mode::D) {
      result.objective = std::numeric_limits<double>::quiet_NaN();
    } else {
      result.lower_bound = std::max(result.lower_bound, result.objective - unrounded_gap_);
      // The last bit of the two sums may differ. More than that would be a fault, and stays
      // visible.
      const double slack = kLastBits * std::fabs(result.objective);
      if (result.lower_bound <= result.objective + slack) {
        result.lower_bound = std::min(result.lower_bound, result.objective);
      }
      if (result.status != Status::Interrupted && is_proven()) result.status = Status::Optimal;
      if (result.status == Status::Finished && run_.options().mode == Mode::Exact)
        explain_missing_proof();
    }
    result.notes = run_.notes();
    run_.report_done(result.objective, result.lower_bound);
  }

  Run& run_;
  const Problem& problem_;
  Survey survey_;
  Scaling scaling_;
  Cost hidden_cost_ = 0;
  double unrounded_gap_ = la::kInfinity;  ///< what a proof on the given costs has left
  std::optional<Partition> initial_;
  Solution solution_;
};

}  // namespace

Solution solve(Run& run, const Problem& problem) {
  if (run.options().mode == Mode::Exact && problem.lifted == 0) exact::require_simplex();
  return Driver(run, problem).solve();
}

}  // namespace lacut::solver
