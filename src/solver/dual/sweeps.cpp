#include "solver/dual/sweeps.hpp"

#include "solver/dual/shortage.hpp"
#include "solver/modes/user_steps.hpp"

namespace lacut::solver {
namespace {

Schedule schedule_of(const Run& run, Searched graph) {
  const Sweeping& sweeping = run.parameters().dual.sweeping;
  const Options& options = run.options();
  const Tuning& tuning = options.tuning;
  if (graph == Searched::Input) {
    return {tuning.sweeps.value_or(options.mode == Mode::D ? sweeping.sweeps_of_d : 1),
            tuning.cycle_length, tuning.iterations};
  }
  const Schedule& own =
      options.mode == Mode::PDPlus ? sweeping.contraction_in_pd_plus : sweeping.contraction_in_pd;
  return {own.sweeps, tuning.contracted_cycle_length.value_or(own.longest),
          tuning.contracted_iterations.value_or(own.iterations)};
}

/// std::cbrt is not exact even on cubes, and differs between systems.
Index whole_cube_root(double volume) {
  Index side = 0;
  while ((side + 1.0) * (side + 1.0) * (side + 1.0) <= volume) ++side;
  return side;
}

/// With k neighbours an edge costs about k for triangles, and k³ for cycles of 5.
Index affordable_neighbours(Run& run, const Matrix& a, int length, Searched graph) {
  const Sweeping& sweeping = run.parameters().dual.sweeping;
  const double edges = a.entries() / 2.0 + 1;
  const double share =
      graph == Searched::Input ? 1 : sweeping.shares_of_contraction[length - kShortestCycle];
  const double work_per_edge = share / edges * sweeping.allowances[length - kShortestCycle];
  const double fewest = sweeping.fewest_neighbours;
  if (length == 3) return static_cast<Index>(fewest + work_per_edge);
  if (length == 5) return whole_cube_root(fewest * fewest * fewest + work_per_edge + 0.5);
  const double work =
      std::min(sweeping.least_work_for_four + work_per_edge, sweeping.most_work_for_four);
  return run.dual().affordable_neighbours(a, work * edges);
}

/// The triangles of one sweep. Those of the shorter cycles stay, so that messages can revise them.
class Sweep {
 public:
  Sweep(Run& run, Matrix& a, Searched graph) : run_(run), a_(a), graph_(graph) {}

  void search_and_pass(CycleRule rule, const MessageRule& messages) {
    while (true) {
      try {
        kept_ = run_.timed(Phase::Cycles, [&] { return search(rule); });
        if (run_.should_stop()) return;
        in_kept_ = run_.timed(Phase::Messages, [&] { return pass(messages); });
        if (graph_ == Searched::Input) claim_bound();
        return;
      } catch (const la::AllocationFailure& failure) {
        if (!survive_shortage(run_, failure)) throw;
        drop_triangles();
        const Sweeping& sweeping = run_.parameters().dual.sweeping;
        rule.budget =
            std::min<double>(rule.budget > 0 ? rule.budget : rule.longest, rule.longest - 2) /
            sweeping.budget_divisor;
        if (rule.budget < sweeping.least_budget) return;
      }
    }
  }

  void drop_triangles() {
    in_dropped_ += std::exchange(in_kept_, 0);
    kept_ = {};
    before_messages_.reset();
    if (graph_ == Searched::Input) run_.witness().settle();
  }

 private:
  Triangles search(const CycleRule& rule) {
    const Steps& steps = run_.options().steps;
    if (steps.cycles) return users_triangles(run_, a_, kept_);
    return steps.conflicted_walks ? separate_by_users_walks(run_, a_, rule, kept_)
                                  : run_.dual().separate(a_, rule, kept_);
  }

  Cost pass(const MessageRule& rule) {
    if (!run_.options().steps.messages || kept_.size() == 0)
      return run_.dual().pass_messages(a_, kept_, rule);
    if (!before_messages_) before_messages_ = a_.clone();
    set_users_multipliers(run_, *before_messages_, kept_);
    Matrix reparametrised = before_messages_->clone();
    const Cost in_triangles =
        run_.dual().pass_messages(reparametrised, kept_, {0, false, rule.damping});
    a_ = std::move(reparametrised);
    return in_triangles;
  }

  void claim_bound() {
    const Cost bound = in_dropped_ + in_kept_ + run_.dual().repulsion(a_);
    run_.witness().offer(bound, kept_);
    run_.raise_bound(bound);
  }

  Run& run_;
  Matrix& a_;
  Searched graph_;
  std::optional<Matrix> before_messages_;  ///< for a user's step, which gives all multipliers anew
  Triangles kept_;
  // The triangles' parts of LB(λ).
  Cost in_kept_ = 0;
  Cost in_dropped_ = 0;
};

}  // namespace

CycleRule cycle_rule(Run& run, const Matrix& a, int length, Searched graph) {
  const Tuning& tuning = run.options().tuning;
  const Sweeping& sweeping = run.parameters().dual.sweeping;
  const int neighbours = tuning.neighbours ? *tuning.neighbours : run.timed(Phase::Cycles, [&] {
    return affordable_neighbours(run, a, length, graph);
  });
  return {run.next_seed(),
          length,
          length,
          neighbours,
          tuning.triangles_per_repulsive_edge,
          graph == Searched::Input ? la::kMaxIndex : sweeping.cycles_per_edge_of_contraction};
}

bool passes_messages(const Run& run, Searched graph) {
  const Schedule schedule = schedule_of(run, graph);
  return run.options().mode != Mode::P && schedule.sweeps > 0 && schedule.iterations > 0;
}

void reparametrise(Run& run, Matrix& a, Searched graph) {
  const Sweeping& sweeping = run.parameters().dual.sweeping;
  const Schedule schedule = schedule_of(run, graph);
  const double damping =
      graph == Searched::Input ? sweeping.damping_on_input : sweeping.damping_on_contraction;
  Sweep sweep(run, a, graph);
  int round = 0;
  for (int left = schedule.sweeps; left > 0; --left) {
    sweep.drop_triangles();
    for (int length = kShortestCycle; length <= schedule.longest && !run.should_stop(); ++length) {
      const bool is_last = left == 1 && length == schedule.longest;
      sweep.search_and_pass(cycle_rule(run, a, length, graph),
                            {schedule.iterations, true, is_last ? damping : 1});
      if (graph == Searched::Input) run.report("bound", ++round);
    }
    if (run.should_stop()) return;
  }
}

Matrix reparametrised_copy(Run& run, const Matrix& a) {
  Matrix copy = run.timed(Phase::Messages, [&] { return a.clone(); });
  reparametrise(run, copy, Searched::Contraction);
  return copy;
}

}  // namespace lacut::solver
