#include "solver/exact/branch_and_cut.hpp"

#include <cmath>

#include "solver/anneal/anneal.hpp"
#include "solver/exact/separation.hpp"

namespace lacut::solver::exact {

BranchAndCut::BranchAndCut(Run& run, const Instance& instance, Labels labels,
                           const ProofSettings& settings)
    : run_(run),
      instance_(instance),
      unit_(settings.precision.unit),
      slack_(std::floor(settings.precision.tolerance * instance.weight())),
      uses_heuristics_(settings.uses_heuristics),
      polytope_(instance,
                make_proximal(run.parameters().proof.ascent, [&run] { return run.should_stop(); })),
      best_{std::move(labels), 0, instance.repulsion()} {
  best_.objective = instance.objective(best_.labels);
}

Cost BranchAndCut::rounded_up(Cost bound) const {
  return std::ceil(bound / unit_) * unit_;
}

Cost BranchAndCut::enough() const {
  return best_.objective - (1 - branching_.margin) * unit_ + slack_;
}

void BranchAndCut::solve_root(std::vector<Inequality> first_rows) {
  polytope_.add(std::move(first_rows));
  best_.bound = std::min(rounded_up(tighten(best_.bound, branching_.root_stall)), best_.objective);
  if (!is_closed() && !run_.should_stop()) search_near_solution();
}

Cost BranchAndCut::tighten(Cost bound, double stall) {
  std::vector<Cost> bounds;
  for (int stalled_rounds = 0;
       stalled_rounds < branching_.most_stalled_rounds && !run_.should_stop();) {
    const bool is_solved = polytope_.solve(enough());
    bounds.push_back(polytope_.bound());
    bound_of_subtree_ = bound = std::max(bound, bounds.back());
    if (closes(bound) || run_.should_stop()) break;

    const std::span<const double> y = polytope_.y();
    const bool is_whole = std::ranges::none_of(y, is_fractional);
    if (is_whole) offer(instance_.components([&](Index edge) { return y[edge] > 0.5; }));
    const bool has_stalled = bounds.size() > branching_.rounds_to_tell &&
                             bounds.back() - bounds[bounds.size() - 1 - branching_.rounds_to_tell] <
                                 stall * (best_.objective - bounds.back());
    if (closes(bound) || (has_stalled && !is_whole)) break;
    Inequalities violated = separate({run_, instance_, y});
    if (violated.empty() && (is_solved || has_stalled)) break;
    polytope_.drop_idle_rows();
    // The first-order method may never mend a row that it has, where huge costs nearly tie.
    if (!polytope_.add(std::move(violated)) && has_stalled) break;
    stalled_rounds += int{has_stalled};
  }
  return bound;
}

std::vector<Fixing> BranchAndCut::decided_edges() const {
  std::vector<Fixing> fixings(instance_.edge_count());
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    fixings[edge] = polytope_.fixing(edge);
    const bool is_decided =
        fixings[edge] == Fixing::Free && polytope_.bound_against(edge) > best_.objective;
    if (is_decided) fixings[edge] = polytope_.favoured(edge);
  }
  return fixings;
}

void BranchAndCut::branch() {
  // The simplex method gives the last digits of a bound, but is slow on a dense graph. There, small
  // whole costs let the first-order method close a subtree without them.
  const bool needs_simplex =
      instance_.weight() > branching_.most_units_per_edge * unit_ * instance_.edge_count() ||
      !is_dense(instance_.matrix());
  if (needs_simplex) polytope_.hand_over(make_simplex([this] { return run_.should_stop(); }));
  open_.push_back({0, kNone, Fixing::Free, best_.bound});
  while (!open_.empty() && !run_.should_stop()) {
    const Node node = open_.back();
    open_.pop_back();
    explore(node);
  }
  bound_of_subtree_ = la::kInfinity;
  best_.bound = bound_so_far();
}

Cost BranchAndCut::bound_so_far() const {
  Cost bound = std::min({least_closed_bound_, bound_of_subtree_, best_.objective});
  for (const Node& node : open_) bound = std::min(bound, node.bound);
  return bound;
}

void BranchAndCut::explore(const Node& node) {
  bound_of_subtree_ = node.bound;
  for (; trail_.size() > node.fixings; trail_.pop_back())
    polytope_.fix(trail_.back(), Fixing::Free);
  if (node.edge != kNone) fix(node.edge, node.fixing);
  if (fixings_contradict()) return;
  const Cost bound =
      rounded_up(closes(node.bound) ? node.bound : tighten(node.bound, branching_.node_stall));
  if (run_.should_stop()) {
    open_.push_back({trail_.size(), kNone, Fixing::Free, bound});
    return;
  }
  if (polytope_.work() > 2 * work_at_last_search_ && !closes(bound)) search_near_solution();
  if (closes(bound)) {
    least_closed_bound_ = std::min(least_closed_bound_, bound);
    return;
  }
  fix_by_reduced_gains();
  const Index edge = branching_edge();
  if (edge == kNone) {
    offer(instance_.components([&](Index e) { return polytope_.fixing(e) == Fixing::Joined; }));
    return;
  }
  const bool joins_first = polytope_.y()[edge] >= 0.5;
  open_.push_back({trail_.size(), edge, joins_first ? Fixing::Cut : Fixing::Joined, bound});
  open_.push_back({trail_.size(), edge, joins_first ? Fixing::Joined : Fixing::Cut, bound});
}

void BranchAndCut::fix(Index edge, Fixing fixing) {
  polytope_.fix(edge, fixing);
  trail_.push_back(edge);
}

/// Otherwise some clustering keeps them, so the LP solver is never asked to prove that none does.
bool BranchAndCut::fixings_contradict() const {
  const Labels joined =
      instance_.components([&](Index edge) { return polytope_.fixing(edge) == Fixing::Joined; });
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    const Edge& ends = instance_.edges()[edge];
    if (polytope_.fixing(edge) == Fixing::Cut && joined[ends.u] == joined[ends.v]) return true;
  }
  return false;
}

void BranchAndCut::fix_by_reduced_gains() {
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    if (polytope_.fixing(edge) != Fixing::Free) continue;
    if (rounded_up(polytope_.bound_against(edge)) >= best_.objective)
      fix(edge, polytope_.favoured(edge));
  }
}

/// Strong branching among the most fractional edges. kNone if every edge is fixed.
Index BranchAndCut::branching_edge() {
  const std::span<const double> y = polytope_.y();
  std::vector<Index> free;
  for (Index edge = 0; edge < instance_.edge_count(); ++edge) {
    if (polytope_.fixing(edge) == Fixing::Free) free.push_back(edge);
  }
  if (free.empty()) return kNone;
  // A fixing matters more where the edges around it are undecided too.
  std::vector<double> doubt(instance_.nodes());
  for (const Index edge : free) {
    const auto [u, v, cost] = instance_.edges()[edge];
    for (const Index end : {u, v}) doubt[end] += std::fabs(cost) * std::min(y[edge], 1 - y[edge]);
  }
  const auto promise = [&](Index edge) {
    const auto [u, v, cost] = instance_.edges()[edge];
    return std::min(y[edge], 1 - y[edge]) *
           std::sqrt((1 + std::fabs(cost)) * (1 + doubt[u] + doubt[v]));
  };
  const auto last =
      free.begin() + static_cast<std::ptrdiff_t>(std::min(branching_.candidates, free.size()));
  std::ranges::partial_sort(free.begin(), last, free.end(), std::greater{}, promise);

  const Cost bound = polytope_.bound();
  const auto rise = [&](Index edge, Fixing fixing) {
    const double share =
        (polytope_.estimate(edge, fixing, enough()) - bound) / (best_.objective - bound);
    return std::clamp(share, branching_.least_rise, 1.0);
  };
  Index best = free[0];
  double best_score = 0;
  for (const Index edge : std::span(free.begin(), last)) {
    if (!is_fractional(y[edge])) continue;
    const double score = rise(edge, Fixing::Cut) * rise(edge, Fixing::Joined);
    if (score > best_score) best = edge;
    best_score = std::max(best_score, score);
  }
  return best;
}

/// Anneals from the edges that the relaxation nearly joins, for longer as the search goes on.
void BranchAndCut::search_near_solution() {
  if (!uses_heuristics_) return;
  work_at_last_search_ = polytope_.work();
  const Matrix a = instance_.matrix();
  Labels rounded = instance_.components(
      [&](Index edge) { return polytope_.y()[edge] > branching_.nearly_joined; });
  if (instance_.objective(rounded) == la::kInfinity) rounded = best_.labels;
  for (const Labels& labels : anneal_on_host(run_, a, rounded, 0)) offer(labels);
  const std::int64_t sweeps = std::clamp(polytope_.work() / a.entries() / 2,
                                         branching_.fewest_sweeps, branching_.most_sweeps);
  for (const Labels& labels : anneal_on_host(run_, a, rounded, static_cast<int>(sweeps)))
    offer(labels);
}

void BranchAndCut::offer(const Labels& labels) {
  const Cost objective = instance_.objective(labels);
  if (objective >= best_.objective) return;
  best_.labels = labels;
  best_.objective = objective;
}

}  // namespace lacut::solver::exact
