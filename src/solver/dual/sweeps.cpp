#include "solver/dual/sweeps.hpp"

#include "solver/dual/shortage.hpp"
#include "solver/modes/user_steps.hpp"

namespace lacut::solver {
namespace {

struct Schedule {
  int sweeps;
  int longest;
  int iterations;
};

struct Sweeping {
  /// The defaults that lacut::Tuning names.
  int sweeps_of_d = 5;
  Schedule contraction_in_pd{.sweeps = 1, .longest = 3, .iterations = 5};
  Schedule contraction_in_pd_plus{.sweeps = 1, .longest = 5, .iterations = 10};

  /// Messages drive the edges of every conflict to 0. That hides how much a group of them weighs
  /// together, by which later levels decide, so contraction goes by costs between c and c^λ.
  double damping_on_input = 0.35;
  double damping_on_contraction = 0.5;

  /// A search follows at least so many edges from each node, which is all that a pixel graph gets.
  double fewest_neighbours = 6;
  /// Smaller graphs get as many more as this work pays for, in the search for cycles of 3, 4 and 5
  /// edges. Dense and social graphs need them for their bound.
  std::array<double, 3> allowances{2e8, 6e6, 2e7};
  /// For each edge in the search for cycles of 4, whose work on hubs is counted and not guessed.
  double least_work_for_four = 3;
  double most_work_for_four = 64;

  /// A contraction needs no tight bound, so it gets fewer cycles and these shares of the work.
  Index cycles_per_edge_of_contraction = 2;
  std::array<double, 3> shares_of_contraction{0.02, 0.3, 0.3};

  /// Short of device memory, the triangles' budget is divided by this, down to the least.
  double budget_divisor = 4;
  double least_budget = 0.01;
};
constexpr Sweeping kSweeping;

Schedule schedule_of(const Options& options, Searched graph) {
  const Tuning& tuning = options.tuning;
  if (graph == Searched::Input) {
    return {tuning.sweeps.value_or(options.mode == Mode::D ? kSweeping.sweeps_of_d : 1),
            tuning.cycle_length, tuning.iterations};
  }
  const Schedule& own =
      options.mode == Mode::PDPlus ? kSweeping.contraction_in_pd_plus : kSweeping.contraction_in_pd;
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
  const double edges = a.entries() / 2.0 + 1;
  const double share =
      graph == Searched::Input ? 1 : kSweeping.shares_of_contraction[length - kShortestCycle];
  const double work_per_edge = share / edges * kSweeping.allowances[length - kShortestCycle];
  const double fewest = kSweeping.fewest_neighbours;
  if (length == 3) return static_cast<Index>(fewest + work_per_edge);
  if (length == 5) return whole_cube_root(fewest * fewest * fewest + work_per_edge + 0.5);
  const double work =
      std::min(kSweeping.least_work_for_four + work_per_edge, kSweeping.most_work_for_four);
  return run.dual().affordable_neighbours(a, work * edges);
}

/// The triangles of one sweep. Those of the shorter cycles stay, so that messages can revise them.
class Sweep {
 public:
  Sweep(Run& run, Matrix& a) : run_(run), a_(a) {}

  /// LB(λ) − repulsion(A).
  Cost in_triangles() const { return in_dropped_ + in_kept_; }

  void search_and_pass(CycleRule rule, const MessageRule& messages) {
    while (true) {
      try {
        kept_ = run_.timed(Phase::Cycles, [&] {
          return run_.options().steps.cycles ? users_triangles(run_, a_, kept_)
                                             : run_.dual().separate(a_, rule, kept_);
        });
        if (run_.should_stop()) return;
        in_kept_ = run_.timed(Phase::Messages,
                              [&] { return run_.dual().pass_messages(a_, kept_, messages); });
        return;
      } catch (const la::AllocationFailure& failure) {
        if (!survive_shortage(run_, failure)) throw;
        drop_triangles();
        rule.budget =
            std::min<double>(rule.budget > 0 ? rule.budget : rule.longest, rule.longest - 2) /
            kSweeping.budget_divisor;
        if (rule.budget < kSweeping.least_budget) return;
      }
    }
  }

  void drop_triangles() {
    in_dropped_ += std::exchange(in_kept_, 0);
    kept_ = {};
  }

 private:
  Run& run_;
  Matrix& a_;
  Triangles kept_;
  Cost in_kept_ = 0;
  Cost in_dropped_ = 0;
};

}  // namespace

CycleRule cycle_rule(Run& run, const Matrix& a, int length, Searched graph) {
  const Tuning& tuning = run.options().tuning;
  const int neighbours = tuning.neighbours ? *tuning.neighbours : run.timed(Phase::Cycles, [&] {
    return affordable_neighbours(run, a, length, graph);
  });
  return {run.next_seed(),
          length,
          length,
          neighbours,
          tuning.triangles_per_repulsive_edge,
          graph == Searched::Input ? la::kMaxIndex : kSweeping.cycles_per_edge_of_contraction};
}

bool passes_messages(const Options& options, Searched graph) {
  const Schedule schedule = schedule_of(options, graph);
  return options.mode != Mode::P && schedule.sweeps > 0 && schedule.iterations > 0;
}

void reparametrise(Run& run, Matrix& a, Searched graph) {
  const Schedule schedule = schedule_of(run.options(), graph);
  const double damping =
      graph == Searched::Input ? kSweeping.damping_on_input : kSweeping.damping_on_contraction;
  Sweep sweep(run, a);
  int round = 0;
  for (int left = schedule.sweeps; left > 0; --left) {
    sweep.drop_triangles();
    for (int length = kShortestCycle; length <= schedule.longest && !run.should_stop(); ++length) {
      const bool is_last = left == 1 && length == schedule.longest;
      sweep.search_and_pass(cycle_rule(run, a, length, graph),
                            {schedule.iterations, true, is_last ? damping : 1});
      if (graph != Searched::Input) continue;
      run.raise_bound(sweep.in_triangles() + run.dual().repulsion(a));
      run.report("bound", ++round);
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
