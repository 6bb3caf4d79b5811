#include "solver/paper.hpp"

#include "lacut/error.hpp"
#include "solver/dual/shortage.hpp"
#include "solver/ranking.hpp"

namespace lacut::solver {
namespace {

constexpr int kShortestCycle = 3;
constexpr double kOpenShareWorthCopying = 0.85;

struct Schedule {
  int sweeps;
  int first_length;
  int longest;
  int iterations;
};

Schedule input_schedule(const Options& options) {
  constexpr int kSweepsOfD = 5;
  const Tuning& tuning = options.tuning;
  // A search also finds the shorter cycles. One for each length tightens the bound, but does
  // nothing for the clustering.
  const int first_length = options.mode == Mode::PD ? tuning.cycle_length : kShortestCycle;
  return {tuning.sweeps.value_or(options.mode == Mode::D ? kSweepsOfD : 1), first_length,
          tuning.cycle_length, tuning.iterations};
}

Schedule contracted_schedule(const Options& options) {
  constexpr Schedule kPD{
      .sweeps = 1, .first_length = kShortestCycle, .longest = 3, .iterations = 5};
  constexpr Schedule kPDPlus{
      .sweeps = 1, .first_length = kShortestCycle, .longest = 5, .iterations = 10};
  const Schedule& own = options.mode == Mode::PDPlus ? kPDPlus : kPD;
  return {own.sweeps, own.first_length,
          options.tuning.contracted_cycle_length.value_or(own.longest),
          options.tuning.contracted_iterations.value_or(own.iterations)};
}

/// One separation and its messages: c ← c^λ. Returns the part of LB(λ) that leaves with the
/// triangles.
Cost reparametrise(Run& run, Matrix& a, CycleRule rule, int longest, int iterations) {
  rule.seed = run.next_seed();
  rule.longest = longest;
  rule.stop = run.stop();
  while (true) {
    try {
      Triangles triangles = run.timed(Phase::Cycles, [&] { return run.steps().separate(a, rule); });
      if (run.should_stop()) return 0;
      return run.timed(Phase::Messages, [&] {
        return run.steps().pass_messages(a, triangles, {iterations, run.stop()});
      });
    } catch (const la::AllocationFailure& failure) {
      if (!survive_shortage(run, failure)) throw;
      constexpr double kSmallestBudget = 0.01;
      rule.budget = std::min(rule.budget > 0 ? rule.budget : longest, longest - 2.0) / 4;
      if (rule.budget < kSmallestBudget) return 0;
    }
  }
}

/// Only the input graph gives a valid bound: a contraction may exclude the optimum.
void pass_messages(Run& run, Matrix& a, const CycleRule& rule, const Schedule& schedule,
                   bool is_input) {
  Cost in_dropped_triangles = 0;
  int round = 0;
  for (int sweep = 0; sweep < schedule.sweeps; ++sweep) {
    for (int length = schedule.first_length; length <= schedule.longest; ++length) {
      if (run.should_stop()) return;
      in_dropped_triangles += reparametrise(run, a, rule, length, schedule.iterations);
      if (!is_input) continue;
      run.raise_bound(in_dropped_triangles + run.steps().repulsion(a));
      run.report("bound", ++round);
    }
  }
}

/// A′ = offdiag(Kᵀ A K). The diagonal is twice what each new cluster takes off the objective.
Matrix contract_without_loss(Run& run, Matrix a, const Partition& k) {
  return run.timed(Phase::Contract, [&] {
    la::Contraction contraction = run.steps().consume_and_contract(std::move(a), k);
    if (run.books().smallest(contraction.diagonal) < 0) {
      throw Error("a contraction would raise the objective: run `lacut check` on this back end");
    }
    return std::move(contraction.off_diagonal);
  });
}

/// The contraction set of Algorithm 1: a matching until too few edges match, and from then on the
/// forest.
class EdgeChoice {
 public:
  Partition choose(Run& run, const Matrix& a) {
    const Tuning& tuning = run.options().tuning;
    const Seed seed = run.next_seed();
    return run.timed(Phase::Select, [&] {
      if (!uses_forest_) {
        Partition k = run.steps().match(a, {seed, tuning.matching_floor, tuning.handshake_rounds});
        const Index pairs = a.rows() - k.clusters;
        if (pairs > 0 && pairs >= tuning.matching_share * a.rows()) return k;
        uses_forest_ = true;
      }
      Partition k = run.steps().forest(a, {seed, is_crawling_ ? kOctaveBlur : 0, run.stop()});
      is_crawling_ = is_crawling(k);
      return k;
    });
  }

  bool uses_forest() const { return uses_forest_; }

 private:
  bool uses_forest_ = false;
  bool is_crawling_ = false;
};

}  // namespace

CycleRule cycle_rule(const Options& options, const Matrix& a) {
  // A search takes about k² steps for each edge. It may take a constant number more in all.
  constexpr double kFreeSteps = 2e7;
  const double least = options.mode == Mode::D ? 12 : 6;
  const double affordable = std::sqrt(least * least + kFreeSteps / (a.entries() / 2.0 + 1));
  return {.neighbours = options.tuning.neighbours.value_or(static_cast<int>(affordable)),
          .budget = options.tuning.triangles_per_repulsive_edge};
}

Hierarchy solve_as_in_paper(Run& run, Matrix a) {
  const Options& options = run.options();
  const Index nodes = a.rows();
  const CycleRule rule = cycle_rule(options, a);
  if (options.mode != Mode::P) pass_messages(run, a, rule, input_schedule(options), true);

  Hierarchy levels;
  EdgeChoice choice;
  for (int level = 1; options.mode != Mode::D && !run.should_stop(); ++level) {
    Partition k = choice.choose(run, a);
    if (k.clusters == a.rows()) break;
    if (run.should_stop()) {
      levels.emplace_back(std::move(k));
      break;
    }
    a = contract_without_loss(run, std::move(a), k);
    levels.emplace_back(std::move(k));
    run.report("contract", level, [&] { return flatten(run, levels, nodes); });
    if (run.should_stop()) break;
    if (auto core = choice.uses_forest() ? drop_finished_nodes(run, a, kOpenShareWorthCopying)
                                         : std::nullopt) {
      a = std::move(core->matrix);
      levels.push_back(std::move(core->level));
    }
    if (options.mode != Mode::P) pass_messages(run, a, rule, contracted_schedule(options), false);
  }
  return levels;
}

}  // namespace lacut::solver
