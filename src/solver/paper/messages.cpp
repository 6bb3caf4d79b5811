#include "solver/paper/messages.hpp"

#include "solver/dual/shortage.hpp"

namespace lacut::solver {
namespace {

/// Messages drive the edges of every conflict to 0. That hides how much a group of them weighs
/// together, by which later levels decide, so contraction goes by costs between c and c^λ.
constexpr double kDampingOnInput = 0.35;
constexpr double kDampingOnContraction = 0.5;

/// A guide needs no tight bound, so its search gets fewer cycles and less work.
constexpr Index kCyclesPerEdgeOfGuide = 2;
constexpr double kShareOfGuide = 0.02;
constexpr double kShareOfGuideWithLongCycles = 0.3;

struct Schedule {
  int sweeps;
  int longest;
  int iterations;
};

Schedule schedule_of(const Options& options, Searched graph) {
  const Tuning& tuning = options.tuning;
  if (graph == Searched::Input) {
    constexpr int kSweepsOfD = 5;
    return {tuning.sweeps.value_or(options.mode == Mode::D ? kSweepsOfD : 1), tuning.cycle_length,
            tuning.iterations};
  }
  constexpr Schedule kPD{.sweeps = 1, .longest = 3, .iterations = 5};
  constexpr Schedule kPDPlus{.sweeps = 1, .longest = 5, .iterations = 10};
  const Schedule& own = options.mode == Mode::PDPlus ? kPDPlus : kPD;
  return {own.sweeps, tuning.contracted_cycle_length.value_or(own.longest),
          tuning.contracted_iterations.value_or(own.iterations)};
}

/// At least 6, and on a small graph as many as a fixed allowance of steps pays for. With k
/// neighbours an edge costs about k steps for triangles, and k³ for cycles of 5.
Index affordable_neighbours(Run& run, const Matrix& a, int length, Searched graph) {
  constexpr double kFewest = 6;
  constexpr double kAllowanceForThree = 2e8;
  constexpr double kAllowanceForFour = 6e6;
  constexpr double kAllowanceForFive = 2e7;
  constexpr double kFewestStepsForFour = 3;  // for each edge
  constexpr double kMostStepsForFour = 64;
  const double edges = a.entries() / 2.0 + 1;
  const double share_of_guide = length == 3 ? kShareOfGuide : kShareOfGuideWithLongCycles;
  const double share = (graph == Searched::Input ? 1 : share_of_guide) / edges;
  if (length == 3) return static_cast<Index>(kFewest + share * kAllowanceForThree);
  if (length == 4) {
    const double steps =
        std::min(kFewestStepsForFour + share * kAllowanceForFour, kMostStepsForFour);
    return run.dual().affordable_neighbours(a, steps * edges);
  }
  return static_cast<Index>(std::cbrt(std::pow(kFewest, 3) + share * kAllowanceForFive + 0.5));
}

/// The triangles of one sweep. Those of the shorter cycles stay, so that messages can revise them.
class Sweep {
 public:
  Sweep(Run& run, Matrix& a) : run_(run), a_(a) {}

  /// LB(λ) − repulsion(A).
  Cost in_triangles() const { return in_dropped_ + in_kept_; }

  void search_and_pass(CycleRule rule, const MessageRule& messages) {
    constexpr double kSmallestBudget = 0.01;
    while (true) {
      try {
        kept_ = run_.timed(Phase::Cycles, [&] { return run_.dual().separate(a_, rule, kept_); });
        if (run_.should_stop()) return;
        in_kept_ = run_.timed(Phase::Messages,
                              [&] { return run_.dual().pass_messages(a_, kept_, messages); });
        return;
      } catch (const la::AllocationFailure& failure) {
        if (!survive_shortage(run_, failure)) throw;
        drop_triangles();
        rule.budget =
            std::min<double>(rule.budget > 0 ? rule.budget : rule.longest, rule.longest - 2) / 4;
        if (rule.budget < kSmallestBudget) return;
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
          graph == Searched::Input ? la::kMaxIndex : kCyclesPerEdgeOfGuide};
}

bool passes_messages(const Options& options, Searched graph) {
  const Schedule schedule = schedule_of(options, graph);
  return options.mode != Mode::P && schedule.sweeps > 0 && schedule.iterations > 0;
}

void reparametrise(Run& run, Matrix& a, Searched graph) {
  const Schedule schedule = schedule_of(run.options(), graph);
  const double damping = graph == Searched::Input ? kDampingOnInput : kDampingOnContraction;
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

Matrix guide_for(Run& run, const Matrix& a) {
  Matrix guide = run.timed(Phase::Messages, [&] { return a.clone(); });
  reparametrise(run, guide, Searched::Contraction);
  return guide;
}

}  // namespace lacut::solver
