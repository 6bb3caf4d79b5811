#include "solver/driver.hpp"

#include <unordered_map>

#include "lacut/error.hpp"
#include "solver/exact/linear_program.hpp"
#include "solver/exact/prove.hpp"
#include "solver/lifted/heuristics.hpp"
#include "solver/lifted/primal_dual.hpp"
#include "solver/refine/search.hpp"

namespace lacut::solver {
namespace {

template <class T>
T fetch(Run& run, const T* address) {
  T value{};
  run.memory().copy(&value, address, sizeof(T), la::Transfer::Download);
  return value;
}

std::string ends_of(Run& run, const Problem& problem, Index edge) {
  return problem.node_name(fetch(run, problem.edges.rows + edge)) + " and " +
         problem.node_name(fetch(run, problem.edges.columns + edge));
}

Partition must_link_groups(Run& run, const Problem& problem) {
  Partition groups = run.input().must_link_groups(problem.base_edges());
  const Index edge = run.input().broken_constraint(problem.edges, groups);
  if (edge != kNone && fetch(run, problem.edges.values + edge) > 0) {
    throw InvalidInput("the lifted edge between nodes " + ends_of(run, problem, edge) +
                       " must link (inf), which only a base edge can promise");
  }
  if (edge != kNone) {
    throw InvalidInput("the constraints contradict each other: must-link edges (inf) join nodes " +
                       ends_of(run, problem, edge) + ", which have a cannot-link edge (-inf)");
  }
  return groups;
}

Partition initial_clustering(Run& run, const Problem& problem) {
  std::unordered_map<Node, Index> numbers;
  std::vector<Index> labels;
  for (const Node label : run.options().initial_labels) {
    labels.push_back(numbers.try_emplace(label, static_cast<Index>(numbers.size())).first->second);
  }
  Partition clustering{Array<Index>(run.memory(), labels), static_cast<Index>(numbers.size())};
  if (problem.lifted > 0)
    clustering = run.input().connected_parts(problem.base_edges(), clustering);
  const Index edge = run.input().broken_constraint(problem.edges, clustering);
  if (edge != kNone) {
    const bool must_link = fetch(run, problem.edges.values + edge) > 0;
    throw InvalidInput(std::string("the initial labels break the ") +
                       (must_link ? "must-link" : "cannot-link") + " edge between nodes " +
                       ends_of(run, problem, edge));
  }
  return clustering;
}

class Driver {
 public:
  Driver(Run& run, const Problem& problem)
      : run_(run),
        problem_(problem),
        survey_(checked_survey()),
        scaling_(run.timed(Phase::Assemble,
                           [&] { return Scaling(run.input(), problem.edges, survey_); })) {
    run.set_translation({[this](const Partition& k) { return objective(on_input(k.clone())); },
                         [this](Cost bound) { return user_bound(bound); }});
  }

  Solution solve() && {
    const Mode mode = run_.options().mode;
    Matrix a = assemble();
    const Cost trivial_bound = run_.dual().repulsion(a) + hidden_cost(a);
    if (!run_.options().initial_labels.empty()) initial_ = initial_clustering(run_, problem_);
    if (survey_.must_links > 0) reduce(a, must_link_groups(run_, problem_));
    if (!is_papers(mode) && problem_.lifted == 0) contract_dominant_edges(a);
    hidden_cost_ = hidden_cost(a);
    run_.raise_bound(trivial_bound - hidden_cost_);
    // Without a dual the bound is that of the input, whatever was contracted since.
    const bool has_dual = mode != Mode::P && mode != Mode::Fast;
    if (has_dual && !levels().empty()) run_.raise_bound(run_.dual().repulsion(a));

    if (problem_.lifted > 0) {
      solve_lifted(a);
    } else {
      solve_plain(std::move(a));
    }
    conclude();
    return std::move(solution_);
  }

 private:
  Hierarchy& levels() { return solution_.stages.back(); }

  void solve_plain(Matrix a) {
    const Mode mode = run_.options().mode;
    if (is_papers(mode)) {
      solve_as_in_paper(run_, {problem_.edges, scaling_.grid()}, std::move(a), solution_.stages);
      finish_hierarchy();
      return;
    }
    const Cost unit = scaling_.unit();
    Found found = search(run_, a, *plain_heuristics(run_, a),
                         mode == Mode::Exact ? Mode::Balanced : mode, std::move(initial_), unit);
    if (mode == Mode::Exact)
      found.clustering = prove(run_, a, found.clustering, found.triangles, unit);
    finish(on_input(std::move(found.clustering)));
  }

  /// Only the bound on all edges can prove anything here, so `exact` does what `best` does.
  void solve_lifted(const Matrix& a) {
    const Mode mode = run_.options().mode;
    const Matrix base = base_pattern();
    const lifted::Graph graph{a, base};
    if (is_papers(mode)) {
      lifted::solve_as_in_paper(run_, graph, solution_.stages);
      finish_hierarchy();
      return;
    }
    finish(on_input(search(run_, a, *lifted::heuristics(run_, graph),
                           mode == Mode::Exact ? Mode::Best : mode, std::move(initial_),
                           scaling_.unit())
                        .clustering));
  }

  /// G, after the reductions so far.
  Matrix base_pattern() {
    return run_.timed(Phase::Assemble, [&] {
      Edges edges = problem_.base_edges();
      const Array<double> ones(run_.memory(), std::vector<double>(edges.count, 1));
      edges.values = ones.data();
      if (levels().empty()) return run_.input().assemble(edges, la::Grid::identity());
      return run_.input().assemble_contracted(edges, la::Grid::identity(),
                                              flatten(run_, levels(), edges.dimension));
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
    if (survey_.cannot_links == 0) return 0;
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
    levels().emplace_back(std::move(k));
  }

  void contract_dominant_edges(Matrix& a) {
    constexpr double kWorthwhileShare = 0.8;  // of the nodes, at most, should remain
    // A user's clustering may cut such an edge, and must not get worse by being forced to join it.
    while (!initial_ && !run_.should_stop()) {
      Partition k = run_.timed(Phase::Select, [&] { return run_.selection().dominant_edges(a); });
      if (k.clusters >= kWorthwhileShare * a.rows()) return;
      reduce(a, std::move(k));
    }
  }

  Partition on_input(Partition k) { return project(run_, levels(), std::move(k)); }

  double objective(const Partition& k) { return run_.input().objective(problem_.edges, k); }

  void finish_hierarchy() {
    if (run_.options().mode != Mode::D) finish(flatten(run_, levels(), problem_.edges.dimension));
  }

  void finish(Partition clustering) {
    run_.timed(Phase::Finish, [&] {
      // The paper's modes end by joining along edges alone, unless they were cut short.
      if (!is_papers(run_.options().mode) || run_.stop_reason()) {
        clustering = run_.input().connected_parts(problem_.base_edges(), clustering);
      }
      solution_.result.objective = objective(clustering);
      solution_.result.clusters = clustering.clusters;
      solution_.clustering = std::move(clustering);
    });
  }

  void conclude() {
    constexpr double kLastBits = 1e-14;
    Result& result = solution_.result;
    result.lower_bound = user_bound(run_.bound());
    result.status = run_.stop_reason().value_or(Status::Finished);
    if (run_.options().mode == Mode::D) {
      result.objective = std::numeric_limits<double>::quiet_NaN();
    } else {
      // The last bit of the two sums may differ. More than that would be a fault, and stays
      // visible.
      const double slack = kLastBits * std::fabs(result.objective);
      if (result.lower_bound <= result.objective + slack) {
        result.lower_bound = std::min(result.lower_bound, result.objective);
      }
      const bool is_optimal = scaling_.proves_optimal(
          result.objective, result.lower_bound,
          run_.options().mode == Mode::Exact ? proof_slack(scaling_.unit()) : 0);
      if (is_optimal && result.status != Status::Interrupted) result.status = Status::Optimal;
    }
    result.notes = run_.notes();
    run_.report_done(result.objective, result.lower_bound);
  }

  Run& run_;
  const Problem& problem_;
  Survey survey_;
  Scaling scaling_;
  Cost hidden_cost_ = 0;
  std::optional<Partition> initial_;
  Solution solution_;
};

}  // namespace

Solution solve(Run& run, const Problem& problem) {
  if (run.options().mode == Mode::Exact && problem.lifted == 0) exact::require_simplex();
  return Driver(run, problem).solve();
}

}  // namespace lacut::solver
