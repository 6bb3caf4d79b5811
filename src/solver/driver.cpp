#include "solver/driver.hpp"

#include "graph/message.hpp"
#include "lacut/error.hpp"
#include "solver/constraints.hpp"
#include "solver/exact/linear_program.hpp"
#include "solver/exact/prove.hpp"
#include "solver/judge.hpp"
#include "solver/modes/search.hpp"
#include "solver/modes/whereabouts.hpp"

namespace lacut::solver {
namespace {

Method method_for(const Problem& problem, const Parameters& parameters) {
  if (problem.is_lifted()) return lifted_method(parameters);
  return problem.null_model.empty() ? plain_method(parameters) : absent_method(parameters);
}

/// Of one stage.
class Driver {
 public:
  Driver(Run& run, const Problem& problem, Mode mode, std::optional<Solution> earlier)
      : run_(run),
        problem_(problem),
        mode_(mode),
        survey_(checked_survey()),
        source_(run.timed(Phase::Assemble,
                          [&] {
                            return problem.pixels ? image_source(run, problem, mode)
                                                  : edge_source(run, problem, survey_);
                          })),
        scaling_(source_->scaling()),
        judge_(run, problem, *source_),
        earlier_bound_(earlier ? earlier->result.lower_bound : -la::kInfinity) {
    const double so_far = earlier ? earlier->result.objective : la::kInfinity;
    run.begin_stage(
        {[this, so_far](const Partition& k) {
           return std::min(so_far, judge_.objective(on_input(k.clone())));
         },
         [this](Cost bound) { return user_bound(bound); }, [this] { return whereabouts_.now(); }},
        run.options().certificate ? Witness(problem, scaling_.grid()) : Witness());
    if (earlier) {
      solution_.evidence = std::move(earlier->evidence);
      start_from(std::move(earlier->clustering));
    } else if (!run.options().initial_labels.empty()) {
      start_from(initial_clustering(run, problem));
    }
  }

  Solution solve() && {
    Level level = source_->first_level(solution_.result);
    const Cost trivial_bound = source_->starts_whole()
                                   ? run_.dual().repulsion(level.costs) + hidden_cost(level)
                                   : -la::kInfinity;
    if (survey_.must_links > 0 || scaling_.has_made_constraints()) contract_must_links(level);
    if (!is_paper_mode(mode_) && level.structure.empty()) contract_dominant_edges(level);
    hidden_cost_ = hidden_cost(level);
    const Cost inherited = scaling_.rounded_bound(judge_.bound_here(earlier_bound_)) - hidden_cost_;
    const Cost known = std::max(trivial_bound, scaling_.rounded_bound(source_->known_bound()));
    run_.raise_bound(std::max(inherited, known - hidden_cost_));
    if (has_dual() && !reductions().empty()) run_.raise_bound(run_.dual().repulsion(level.costs));
    run_.witness().offer(run_.bound(), {});

    if (is_paper_mode(mode_)) {
      run_paper_mode(std::move(level));
    } else {
      run_search(std::move(level));
    }
    conclude();
    if (!solution_.evidence || run_.bound() > inherited)
      solution_.evidence = std::move(run_.witness()).take();
    return std::move(solution_);
  }

 private:
  Hierarchy& reductions() { return solution_.descents.back(); }

  /// Without one the bound is that of the input, whatever was contracted since.
  bool has_dual() const { return mode_ != Mode::P && mode_ != Mode::Fast; }

  void run_paper_mode(Level level) {
    solve_as_in_paper(run_, *source_, problem_.edges.dimension, std::move(level),
                      solution_.descents);
    if (mode_ == Mode::D) return;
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
  void run_search(Level level) {
    const Mode before_proof = problem_.is_lifted() ? Mode::Best : Mode::Balanced;
    Found found = search(run_, level.view(), method_for(problem_, run_.parameters()),
                         mode_ == Mode::Exact ? before_proof : mode_, std::move(initial_),
                         scaling_.precision().unit);
    const bool proves = mode_ == Mode::Exact && level.structure.empty() && !run_.should_stop();
    if (proves && !scaling_.suits_unrounded_proof()) prove_rounded(level.costs, found);
    level = {};
    finish_with_best(std::move(found.clusterings));
    if (proves && scaling_.suits_unrounded_proof()) prove_unrounded();
  }

  void prove_rounded(const Matrix& a, Found& found) {
    const Partition& start = found.clusterings.back();
    if (run_.contraction().cut_cost(a, start) - run_.bound() < scaling_.precision().unit) return;
    const double objective = judge_.objective(on_input(start.clone()));
    Proof proof =
        prove(run_, a, start, found.triangles,
              {scaling_.precision(), true, proof_reports(objective, scaling_.grid().scale)});
    run_.raise_bound(run_.contraction().cut_cost(a, proof.clustering) - proof.gap);
    found.clusterings.push_back(std::move(proof.clustering));
  }

  void prove_unrounded() {
    const la::Grid grid{1, scaling_.grid().constraints_from};
    const Partition k = run_.input().must_link_groups(problem_.edges, grid.constraints_from);
    const Matrix a = run_.input().assemble_contracted(problem_.edges, grid, k);
    const Proof proof = prove(run_, a, run_.partitions().coarsen(solution_.clustering, k), {},
                              {.report = proof_reports(solution_.result.objective, 1)});
    finish(run_.partitions().compose(k, proof.clustering));
    unrounded_gap_ = proof.gap;
  }

  /// Of a proof that starts at this objective, on costs of this scale. The first is made at once.
  std::function<void(Cost, Cost)> proof_reports(double start, double scale) {
    const double first_bound = user_bound(run_.bound());
    run_.report("prove", 0, start, first_bound);
    const double error = scaling_.suits_unrounded_proof() ? 0 : scaling_.rounding_error();
    return [=, this, bound = first_bound, round = 0](Cost gain, Cost gap) mutable {
      const double objective = start - judge_.difference(gain / scale);
      bound = std::max(bound, objective - judge_.difference(gap / scale + error));
      run_.report("prove", ++round, objective, bound);
    };
  }

  /// Labels that break a constraint which was made of a huge cost cannot be refined.
  void start_from(Partition labels) {
    const double from = scaling_.grid().constraints_from;
    const bool is_feasible = !scaling_.has_made_constraints() ||
                             run_.input().broken_constraint(problem_.edges, from, labels) == kNone;
    (is_feasible ? initial_ : infeasible_start_) = std::move(labels);
  }

  /// Each is as good as those before it on the rounded costs. On the stated ones it may not be.
  void finish_with_best(std::vector<Partition> clusterings) {
    Partition best = on_input(std::move(clusterings.back()));
    const auto offer = [&](Partition other) {
      if (judge_.is_better(other, best)) best = std::move(other);
    };
    clusterings.pop_back();
    const bool may_differ = scaling_.rounding_error() > 0 || problem_.stands_in;
    for (; may_differ && !clusterings.empty(); clusterings.pop_back())
      offer(on_input(std::move(clusterings.back())));
    if (infeasible_start_ && problem_.stands_in) offer(std::move(*infeasible_start_));
    finish(source_->polished(std::move(best)));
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

  /// Finite costs that were added to a cannot-link edge vanish from the level, and so does the
  /// penalty inside a group of must-links, but both are always paid.
  Cost hidden_cost(const Level& level) {
    const bool hides_penalty = !problem_.null_model.empty() && !reductions().empty();
    if (survey_.cannot_links == 0 && !scaling_.has_made_constraints() && !hides_penalty) return 0;
    Partition singletons = run_.partitions().singletons(level.costs.rows());
    const Cost visible = level.view().objective(run_, singletons);
    return source_->rounded_objective(on_input(std::move(singletons))) - visible;
  }

  double user_bound(Cost bound) const {
    return std::max(earlier_bound_, judge_.stated(scaling_.user_bound(bound + hidden_cost_)));
  }

  /// A contraction that keeps an optimum, and so keeps bounds valid.
  void reduce(Level& level, Partition k) {
    level = contract(run_, level.view(), k);
    if (initial_) initial_ = run_.partitions().coarsen(*initial_, k);
    reductions().emplace_back(std::move(k));
  }

  void contract_must_links(Level& level) {
    Partition k = source_->must_link_groups();
    if (has_dual()) run_.witness().join_must_links(k);
    reduce(level, std::move(k));
  }

  void contract_dominant_edges(Level& level) {
    // Of the nodes, at most, should remain. Social graphs, with their many leaves, get below it.
    constexpr double kWorthwhileShare = 0.8;
    // A user's clustering may cut such an edge, and must not get worse by being forced to join it.
    while (!initial_ && !run_.should_stop()) {
      Partition k =
          run_.timed(Phase::Select, [&] { return run_.selection().dominant_edges(level.costs); });
      if (k.clusters >= kWorthwhileShare * k.nodes()) return;
      if (has_dual()) run_.witness().join_dominant_edges(level.costs, k);
      reduce(level, std::move(k));
    }
  }

  Partition on_input(Partition k) {
    return source_->on_input(project(run_, reductions(), std::move(k)));
  }

  void finish(Partition clustering) {
    run_.timed(Phase::Finish, [&] {
      // The paper's modes end by joining along edges alone, unless they were cut short or changed.
      if (!is_paper_mode(mode_) || run_.stop_reason() || !run_.options().steps.empty() ||
          problem_.stands_in)
        clustering = judge_.connected_parts(clustering);
      double objective = judge_.objective(clustering);
      // A user's own steps get the result that they lead to.
      if (run_.options().steps.empty()) {
        if (std::optional<Partition> components = judge_.better_components(clustering, objective)) {
          clustering = std::move(*components);
          objective = judge_.objective(clustering);
        }
      }
      solution_.result.objective = objective;
      solution_.result.clusters = clustering.clusters;
      solution_.clustering = std::move(clustering);
    });
  }

  /// Decided on the rounded costs, where sums are exact. A huge objective could absorb a gap.
  bool is_proven(double last_bits) {
    if (unrounded_gap_ < 1) return true;
    const Cost closed = scaling_.largest_closed_gap(mode_ == Mode::Exact);
    const double allowed = (closed + 1) / scaling_.grid().scale + scaling_.rounding_error();
    if (closed < 0 || solution_.result.gap() > judge_.difference(allowed) + last_bits) return false;
    const Partition& k = solution_.clustering;
    if (problem_.stands_in && !problem_.stands_in->is_exact_at(k.labels.download())) return false;
    return source_->rounded_objective(k) - (run_.bound() + hidden_cost_) <= closed;
  }

  void explain_missing_proof() {
    if (scaling_.largest_closed_gap(true) < 0) {
      run_.note(text(
          "the costs span more digits than the solver's arithmetic holds, so it cannot prove "
          "the optimum: rounding them may hide a clustering that is better by up to ",
          judge_.difference(scaling_.rounding_error()), "; for constraints, use inf and -inf"));
    } else if (problem_.is_lifted()) {
      run_.note("with lifted edges there is no search for a proof, so exact ended where best does");
    }
  }

  void conclude() {
    Result& result = solution_.result;
    result.lower_bound = user_bound(run_.bound());
    result.status = run_.stop_reason().value_or(Status::Finished);
    if (mode_ == Mode::D) {
      result.objective = std::numeric_limits<double>::quiet_NaN();
      return;
    }
    result.lower_bound =
        std::max(result.lower_bound, result.objective - judge_.difference(unrounded_gap_));
    // More than the last bits would be a fault, and stays visible.
    const double last_bits = judge_.last_bits(result.objective);
    if (result.lower_bound <= result.objective + last_bits)
      result.lower_bound = std::min(result.lower_bound, result.objective);
    if (result.status != Status::Interrupted && is_proven(last_bits))
      result.status = Status::Optimal;
    if (result.status == Status::Finished && mode_ == Mode::Exact) explain_missing_proof();
  }

  Run& run_;
  const Problem& problem_;
  Mode mode_;
  Survey survey_;
  std::unique_ptr<Source> source_;
  const Scaling& scaling_;
  Judge judge_;
  double earlier_bound_;
  Cost hidden_cost_ = 0;
  double unrounded_gap_ = la::kInfinity;  ///< what a proof on the given costs has left
  std::optional<Partition> initial_;
  std::optional<Partition> infeasible_start_;
  Solution solution_;
  Whereabouts whereabouts_{solution_.descents, problem_.edges.dimension,
                           scaling_.grid().scale / judge_.difference(1)};
};

}  // namespace

Solution solve(Run& run, std::span<const Stage> stages) {
  std::optional<Solution> solution;
  for (const Stage& stage : stages) {
    if (solution && solution->result.status != Status::Finished) break;
    const Problem problem = stage.pose();
    if (stages.back().mode == Mode::Exact && !problem.is_lifted()) exact::require_simplex();
    solution = Driver(run, problem, stage.mode, std::move(solution)).solve();
  }
  Result& result = solution.value().result;
  run.report_done(result.objective, result.lower_bound);
  return std::move(*solution);
}

}  // namespace lacut::solver
