// Each mode continues the one before it, and every budget counts steps and not seconds. So results
// repeat exactly, and a longer run passes through the result of every shorter one.
#include "solver/refine/search.hpp"

#include <memory>

#include "solver/dual/relaxation.hpp"
#include "solver/refine/recombine.hpp"
#include "solver/steps/ranking.hpp"

namespace lacut::solver {
namespace {

/// Steps: a constant, plus a multiple of the graph's size. A step is about one entry read.
struct Budget {
  double constant;
  double per_entry;

  std::int64_t on(const Matrix& a) const {
    return static_cast<std::int64_t>(constant +
                                     per_entry * static_cast<double>(a.row_range().work));
  }
};

constexpr Budget kFastSearch{1e6, 0};
constexpr Budget kBalancedDual{1.2e8, 16};
constexpr Budget kBalancedSearch{2e7, 5};
/// Mode best ends after this many steps without progress.
constexpr Budget kBestPatience{1e9, 200};

/// The dual has stalled when a few rounds close no more than this share of the gap.
constexpr double kBalancedStall = 0.05;
constexpr double kBestStall = 0.002;

/// What counts as progress, as a share of the gap. On a dense graph the bound creeps for hours.
constexpr double kLeastObjectiveProgress = 1e-4;
constexpr double kLeastGapProgress = 3e-3;

constexpr CycleSettings kFirstCycle{.effort = {.rounds = 6}};

class Search {
 public:
  Search(Run& run, const Matrix& a, std::optional<Partition> initial, Cost unit)
      : run_(run), a_(a), unit_(unit) {
    if (initial) {
      offer(v_cycle(run, a, run.partitions().renumber(*initial), kFirstCycle));
    } else {
      offer(construct(run, a, kFirstCycle, true));
    }
  }

  Partition run() && {
    const Mode mode = run_.options().mode;
    improve_until(kFastSearch.on(a_));
    if (mode == Mode::Fast || is_over()) return std::move(best_);

    dual_ = std::make_unique<Relaxation>(run_, a_, unit_);
    tighten_within(kBalancedDual.on(a_));
    improve_until(run_.work() + kBalancedSearch.on(a_));
    if (mode == Mode::Best) alternate();
    return std::move(best_);
  }

 private:
  Cost gap() const { return objective_ - run_.bound(); }
  bool is_over() { return run_.should_stop() || gap() < unit_; }

  void offer(Partition clustering) {
    const Cost objective = run_.contraction().cut_cost(a_, clustering);
    run_.add_work(a_.row_range().work);
    if (objective > objective_) return;
    best_ = std::move(clustering);
    if (std::exchange(objective_, objective) == objective) return;
    run_.report("refine", attempts_, [&] { return best_.clone(); });
  }

  /// By turns: a recombination with a new clustering, and a V-cycle on the best one.
  void attempt() {
    constexpr int kAttemptsPerPerturbation = 4;
    constexpr int kMostPerturbations = 8;
    const int number = attempts_++;
    constexpr int kRounds = 20;
    const Effort effort{
        .rounds = kRounds,
        .perturbations = std::min(1 + number / kAttemptsPerPerturbation, kMostPerturbations)};
    const CycleSettings settings{effort, kOctaveNoise};
    const bool is_new_guide = std::exchange(has_new_guide_, false);
    if (number % 2 == 0 && !is_new_guide) {
      offer(v_cycle(run_, a_, best_.clone(), settings));
      return;
    }
    const Matrix* guide = dual_ != nullptr ? &dual_->reparametrised() : nullptr;
    const bool is_guided = guide != nullptr && (is_new_guide || number % 4 == 1);
    Partition other =
        is_guided ? construct(run_, *guide, {kFirstCycle.effort, is_new_guide ? 0 : kOctaveNoise})
                  : construct(run_, a_, settings);
    if (is_guided) other = improve(run_, a_, std::move(other), effort);
    if (!run_.should_stop()) offer(recombine(run_, a_, best_, other, guide, settings));
  }

  void improve_until(std::int64_t work) {
    while (run_.work() < work && !is_over()) attempt();
  }

  void tighten_until(std::int64_t work, double stall) {
    while (run_.work() < work && !is_over() && !dual_->has_stalled(stall * gap())) {
      dual_->tighten(work - run_.work());
      has_new_guide_ = true;
      run_.report("bound", ++dual_rounds_);
    }
  }

  void tighten_within(std::int64_t budget) {
    const std::int64_t start = run_.work();
    tighten_until(start + budget, kBalancedStall);
    const bool can_afford_second_climb = run_.work() - start < budget / 3;
    if (!can_afford_second_climb || is_over()) return;
    dual_->loosen();
    tighten_until(start + budget, kBalancedStall);
  }

  void alternate() {
    const std::int64_t turn = kBalancedSearch.on(a_) + kBalancedDual.on(a_) / 4;
    std::int64_t last_progress = run_.work();
    Cost gap_then = gap();
    Cost objective_then = objective_;
    while (!is_over() && run_.work() - last_progress < kBestPatience.on(a_)) {
      if (dual_->has_stalled(kBestStall * gap())) dual_->loosen();
      tighten_until(run_.work() + turn, kBestStall);
      improve_until(run_.work() + turn / 2);
      const bool has_progressed = gap_then - gap() >= kLeastGapProgress * gap_then ||
                                  objective_then - objective_ >= kLeastObjectiveProgress * gap_then;
      if (!has_progressed) continue;
      last_progress = run_.work();
      gap_then = gap();
      objective_then = objective_;
    }
  }

  Run& run_;
  const Matrix& a_;
  Cost unit_;
  Partition best_;
  Cost objective_ = la::kInfinity;
  std::unique_ptr<Relaxation> dual_;
  bool has_new_guide_ = false;
  int attempts_ = 0;
  int dual_rounds_ = 0;
};

}  // namespace

Partition search(Run& run, const Matrix& a, std::optional<Partition> initial, Cost unit) {
  return Search(run, a, std::move(initial), unit).run();
}

}  // namespace lacut::solver
