// Each mode continues the one before it, and every budget counts work and not seconds. So results
// repeat exactly, and a longer run passes through the result of every shorter one.
#include "solver/modes/search.hpp"

#include "solver/anneal/anneal.hpp"
#include "solver/dual/relaxation.hpp"
#include "solver/interfaces/ranking.hpp"
#include "solver/modes/turns.hpp"
#include "solver/refine/recombine.hpp"

namespace lacut::solver {
namespace {

class Search {
 public:
  Search(Run& run, LevelView level, const Method& method, Cost unit)
      : run_(run), level_(level), method_(method), a_(level.costs), unit_(unit) {}

  void fast(const std::optional<Partition>& initial) {
    const std::int64_t end = end_of(method_.budgets.fast);
    first_v_cycle(initial);
    attempt_until(end);
  }

  void balanced() {
    passes_per_perturbation_ = attempts_.passes_per_perturbation;
    if (is_dense(a_)) anneal_within(method_.budgets.annealing);
    raise_bound_within(method_.budgets.bound);
    attempt_until(end_of(method_.budgets.attempts));
  }

  void best() {
    if (!is_over()) run_.reach(Milestone::Best);
    const auto on_clustering = [&] {
      take_turn(
          between_searches_, 0, [&] { attempt(); }, [&] { anneal(); });
    };
    if (!dual_) return while_progressing(on_clustering);
    while_progressing([&] {
      take_turn(
          between_goals_, best_mode_.least_gap_progress, [&] { raise_bound(); }, on_clustering);
    });
  }

  const Partition& clustering() const { return best_; }
  Triangles triangles() && { return dual_ ? std::move(*dual_).take_triangles() : Triangles{}; }

 private:
  Cost gap() const { return objective_ - run_.bound(); }
  std::int64_t end_of(const Budget& budget) const { return run_.work() + budget.on(a_); }
  bool is_over() { return run_.should_stop() || gap() < unit_; }

  /// Returns its objective.
  Cost offer(Partition clustering) {
    const Cost objective = level_.objective(run_, clustering);
    run_.add_work(a_.row_range().work);
    if (objective > objective_) return objective;
    best_ = std::move(clustering);
    if (std::exchange(objective_, objective) != objective)
      run_.report("refine", attempts_made_, [&] { return best_.clone(); });
    return objective;
  }

  // The clustering.

  void first_v_cycle(const std::optional<Partition>& initial) {
    const VCycleSettings settings{method_, attempts_.first_v_cycle};
    offer(initial ? v_cycle(run_, level_, run_.partitions().renumber(*initial), settings)
                  : construct(run_, level_, settings, true));
  }

  void attempt_until(std::int64_t end) {
    while (run_.work() < end && !is_over()) attempt();
  }

  void attempt() {
    enum class Attempt { VCycle, RecombineWithReparametrised, RecombineWithFresh };
    constexpr std::array kRotation{Attempt::VCycle, Attempt::RecombineWithReparametrised,
                                   Attempt::VCycle, Attempt::RecombineWithFresh};
    const VCycleSettings settings = settings_now();
    const Attempt next = kRotation[attempts_made_++ % kRotation.size()];
    if (std::exchange(has_new_multipliers_, false)) {
      recombine_with(from_reparametrised(0, settings), settings);  // new costs need no noise
    } else if (next == Attempt::VCycle) {
      run_.reach(Milestone::VCycle);
      offer(v_cycle(run_, level_, best_.clone(), settings));
    } else if (next == Attempt::RecombineWithReparametrised && dual_) {
      recombine_with(from_reparametrised(kFactorTwoNoise, settings), settings);
    } else {
      recombine_with(construct(run_, level_, settings), settings);
    }
  }

  VCycleSettings settings_now() const {
    const int perturbations = std::min(1 + attempts_made_ / attempts_.attempts_per_perturbation,
                                       attempts_.most_perturbations);
    return {method_,
            {attempts_.rounds, perturbations, passes_per_perturbation_ * perturbations},
            kFactorTwoNoise};
  }

  /// Built on c^λ, and then improved on c.
  Partition from_reparametrised(std::uint32_t noise, const VCycleSettings& settings) {
    const LevelView reparametrised{dual_->reparametrised(), level_.structure};
    return settings.improve(
        run_, level_, construct(run_, reparametrised, {method_, attempts_.first_v_cycle, noise}));
  }

  void recombine_with(const Partition& other, const VCycleSettings& settings) {
    if (run_.should_stop()) return;
    offer(recombine(run_, level_, best_, other, dual_ ? &dual_->reparametrised() : nullptr,
                    settings));
  }

  /// Each run is longer than the last. Returns whether all its chains ended at the best objective.
  bool anneal() {
    const Cost before = objective_;
    bool all_agree = true;
    for (Partition& end : method_.refiner.anneal(run_, level_, best_, passes_)) {
      all_agree &= offer(end.clone()) == before;
      // On a sparse graph a chain that is worse as a whole is still better in some regions.
      if (!is_dense(a_)) recombine_with(end, settings_now());
    }
    passes_ = std::min(2 * passes_, attempts_.most_passes);
    return all_agree;
  }

  /// The next run takes about as long as all before it.
  void anneal_within(const Budget& budget) {
    const std::int64_t last_start = run_.work() + budget.on(a_) / 2;
    while (run_.work() < last_start && !is_over()) {
      if (anneal()) return;
    }
  }

  // The bound.

  void climb_until(std::int64_t work, double stall) {
    while (run_.work() < work && !is_over() && !dual_->has_stalled(stall * gap())) {
      dual_->tighten(work - run_.work(), best_, objective_);
      has_new_multipliers_ = true;
      if (dual_->is_unfinished()) return;
    }
  }

  void raise_bound_within(const Budget& budget) {
    if (budget.is_none() || is_over()) return;
    dual_.emplace(run_, a_, unit_);
    const std::int64_t start = run_.work();
    climb_until(start + budget.on(a_), balanced_mode_.stall);
    const bool was_quick =
        run_.work() - start < balanced_mode_.share_for_second_climb * budget.on(a_);
    if (!was_quick || dual_->is_unfinished() || is_over()) return;
    dual_->loosen();
    climb_until(start + budget.on(a_), balanced_mode_.stall);
  }

  void raise_bound() {
    if (dual_->has_stalled(best_mode_.stall * gap())) dual_->loosen();
    const std::int64_t work = method_.budgets.bound.on(a_);
    climb_until(run_.work() + (dual_->is_unfinished() ? work * best_mode_.turn_factor
                                                      : work / best_mode_.turn_factor),
                best_mode_.stall);
  }

  // Taking turns.

  /// The first has gained if it closed `least_share` of the gap, and the second if it closed any.
  template <class First, class Second>
  void take_turn(Turns& turns, double least_share, First first, Second second) {
    const std::int64_t start = run_.work();
    const Cost before = gap();
    const bool is_first = turns.is_first_next();
    is_first ? first() : second();
    const double closed = (before - gap()) / before;
    if (closed <= best_mode_.share_for_free_turn)
      turns.book(run_.work() - start, closed > (is_first ? least_share : 0));
  }

  template <class Turn>
  void while_progressing(Turn turn) {
    std::int64_t work_then = run_.work();
    Cost gap_then = gap();
    Cost objective_then = objective_;
    while (!is_over() &&
           run_.work() - work_then <
               (dual_ ? best_mode_.patience : best_mode_.patience_without_dual).on(a_)) {
      turn();
      const bool has_progressed =
          gap_then - gap() >= best_mode_.least_gap_progress * gap_then ||
          objective_then - objective_ >=
              (dual_ ? best_mode_.least_objective_progress * gap_then : unit_);
      if (!has_progressed) continue;
      work_then = run_.work();
      gap_then = gap();
      objective_then = objective_;
    }
  }

  Run& run_;
  const Attempts& attempts_ = run_.parameters().modes.attempts;
  const BalancedMode& balanced_mode_ = run_.parameters().modes.balanced;
  const BestMode& best_mode_ = run_.parameters().modes.best;
  LevelView level_;
  const Method& method_;
  const Matrix& a_;
  Cost unit_;
  Partition best_;
  Cost objective_ = la::kInfinity;
  std::optional<Relaxation> dual_;
  bool has_new_multipliers_ = false;
  int attempts_made_ = 0;
  int passes_ = attempts_.first_passes;
  int passes_per_perturbation_ = 0;  ///< `fast` does not anneal on the host
  Turns between_goals_;              ///< the bound and the clustering
  Turns between_searches_;           ///< attempts and annealing
};

}  // namespace

Found search(Run& run, LevelView level, const Method& method, Mode mode,
             std::optional<Partition> initial, Cost unit) {
  Search search(run, level, method, unit);
  Found found;
  search.fast(initial);
  if (initial) found.clusterings.push_back(std::move(*initial));
  found.clusterings.push_back(search.clustering().clone());
  if (mode == Mode::Fast) return found;
  search.balanced();
  found.clusterings.push_back(search.clustering().clone());
  if (mode == Mode::Best) {
    search.best();
    found.clusterings.push_back(search.clustering().clone());
  }
  found.triangles = std::move(search).triangles();
  return found;
}

}  // namespace lacut::solver
