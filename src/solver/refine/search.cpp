// Each mode continues the one before it, and every budget counts steps and not seconds. So results
// repeat exactly, and a longer run passes through the result of every shorter one.
#include "solver/refine/search.hpp"

#include <cmath>
#include <memory>

#include "solver/anneal/anneal.hpp"
#include "solver/dual/relaxation.hpp"
#include "solver/refine/account.hpp"
#include "solver/steps/ranking.hpp"

namespace lacut::solver {
namespace {

/// Steps: a constant, plus a multiple of the graph's size. A step is about one entry read.
struct Budget {
  double constant;
  double per_entry;
  /// A smaller graph has few clusterings worth trying, and gets only a part of the constant.
  double entries_for_all = 4500;

  std::int64_t on(const Matrix& a) const {
    const auto entries = static_cast<double>(a.row_range().work);
    const double share = std::pow(std::min(entries / entries_for_all, 1.0), 2);
    return static_cast<std::int64_t>(share * constant + per_entry * entries);
  }
};

constexpr Budget kFastSearch{1e6, 0, 2000};
constexpr Budget kBalancedAnnealing{7e7, 50};
constexpr Budget kBalancedDual{1.3e8, 16};
constexpr Budget kBalancedSearch{2e7, 5};
/// Mode best ends after this many steps without progress.
constexpr Budget kBestPatience{1e9, 200};

/// The dual has stalled when a few rounds close no more than this share of the gap.
constexpr double kBalancedStall = 0.05;
constexpr double kBestStall = 0.002;

/// What counts as progress, as a share of the gap. On a dense graph the bound creeps for hours.
constexpr double kLeastObjectiveProgress = 1e-4;
constexpr double kLeastGapProgress = 3e-3;

/// A turn that closes this share of the gap is followed by another of its kind.
constexpr double kFreeTurnShare = 0.05;

constexpr int kFirstSweeps = 32;

constexpr CycleSettings kFirstCycle{.effort = {.rounds = 6}};

class Search {
 public:
  Search(Run& run, const Matrix& a, Heuristics& heuristics, Cost unit)
      : run_(run), a_(a), heuristics_(heuristics), unit_(unit) {}

  Found run(Mode mode, std::optional<Partition> initial) && {
    Found found;
    if (initial) found.clusterings.push_back(initial->clone());
    offer(initial ? heuristics_.v_cycle(run_.partitions().renumber(*initial), kFirstCycle)
                  : heuristics_.construct(kFirstCycle, true));
    for (const std::int64_t end = kFastSearch.on(a_); run_.work() < end && !is_over();) attempt();
    found.clusterings.push_back(best_.clone());
    if (mode == Mode::Fast) return found;

    if (is_dense(a_)) anneal_within(kBalancedAnnealing.on(a_));
    if (!is_over()) {
      dual_ = std::make_unique<Relaxation>(run_, a_, unit_);
      tighten_within(kBalancedDual.on(a_));
    }
    for (const std::int64_t end = run_.work() + kBalancedSearch.on(a_);
         run_.work() < end && !is_over();)
      attempt();
    found.clusterings.push_back(best_.clone());
    if (mode == Mode::Best) {
      alternate();
      found.clusterings.push_back(best_.clone());
    }
    if (dual_) found.triangles = std::move(*dual_).take_triangles();
    return found;
  }

 private:
  Cost gap() const { return objective_ - run_.bound(); }
  bool is_over() { return run_.should_stop() || gap() < unit_; }

  /// Returns its objective.
  Cost offer(Partition clustering) {
    const Cost objective = run_.contraction().cut_cost(a_, clustering);
    run_.add_work(a_.row_range().work);
    if (objective > objective_) return objective;
    best_ = std::move(clustering);
    if (std::exchange(objective_, objective) != objective) {
      run_.report("refine", attempts_, [&] { return best_.clone(); });
    }
    return objective;
  }

  CycleSettings settings_now() const {
    constexpr int kAttemptsPerPerturbation = 4;
    constexpr int kMostPerturbations = 8;
    constexpr int kRounds = 20;
    const int perturbations =
        std::min(1 + attempts_ / kAttemptsPerPerturbation, kMostPerturbations);
    return {{kRounds, perturbations}, kOctaveNoise};
  }

  /// By turns: a recombination with a new clustering, and a V-cycle on the best one.
  void attempt() {
    const CycleSettings settings = settings_now();
    const int number = attempts_++;
    const bool is_new_guide = std::exchange(has_new_guide_, false);
    if (number % 2 == 0 && !is_new_guide) {
      offer(heuristics_.v_cycle(best_, settings));
      return;
    }
    const Matrix* guide = dual_ != nullptr ? &dual_->reparametrised() : nullptr;
    const bool is_guided = guide != nullptr && (is_new_guide || number % 4 == 1);
    const CycleSettings on_guide{kFirstCycle.effort, is_new_guide ? 0 : kOctaveNoise};
    const Partition other = is_guided ? heuristics_.follow(*guide, on_guide, settings.effort)
                                      : heuristics_.construct(settings, false);
    if (!run_.should_stop()) offer(heuristics_.recombine(best_, other, guide, settings));
  }

  /// Each run is longer than the last. Returns whether all its chains ended at the best objective.
  bool anneal() {
    constexpr int kMostSweeps = 1 << 20;
    const Cost before = objective_;
    bool all_agree = true;
    for (Partition& end : heuristics_.anneal(best_, sweeps_)) {
      all_agree &= offer(end.clone()) == before;
      // On a sparse graph a chain that is worse as a whole is still better in some regions.
      if (is_dense(a_) || run_.should_stop()) continue;
      offer(heuristics_.recombine(best_, end, nullptr, settings_now()));
    }
    sweeps_ = std::min(2 * sweeps_, kMostSweeps);
    return all_agree;
  }

  /// The next run takes about as long as all before it.
  void anneal_within(std::int64_t budget) {
    const std::int64_t start = run_.work();
    while (run_.work() - start < budget / 2 && !is_over()) {
      if (anneal()) return;
    }
  }

  void tighten_until(std::int64_t work, double stall) {
    while (run_.work() < work && !is_over() && !dual_->has_stalled(stall * gap())) {
      dual_->tighten(work - run_.work(), best_);
      has_new_guide_ = true;
      if (dual_->is_unfinished()) return;
    }
  }

  void tighten_within(std::int64_t budget) {
    const std::int64_t start = run_.work();
    tighten_until(start + budget, kBalancedStall);
    const bool can_afford_second_climb = run_.work() - start < budget / 3;
    if (!can_afford_second_climb || dual_->is_unfinished() || is_over()) return;
    dual_->loosen();
    tighten_until(start + budget, kBalancedStall);
  }

  /// Runs work(), and books whether it closed that share of the gap.
  template <class Work>
  void spend(Account& account, double least_share, Work work) {
    const std::int64_t start = run_.work();
    const Cost gap_before = gap();
    work();
    if (gap_before - gap() > kFreeTurnShare * gap_before) return;
    account.book(run_.work() - start, gap_before - gap() > least_share * gap_before);
  }

  void take_turn() {
    if (bound_account_.goes_before(clustering_account_)) {
      spend(bound_account_, kLeastGapProgress, [&] {
        if (dual_->has_stalled(kBestStall * gap())) dual_->loosen();
        // Each round starts with passes over the whole graph, which only a long one repays.
        const std::int64_t steps = kBalancedDual.on(a_);
        tighten_until(run_.work() + (dual_->is_unfinished() ? 3 * steps : steps / 3), kBestStall);
      });
      return;
    }
    spend(clustering_account_, 0, [&] {
      if (multilevel_account_.goes_before(annealing_account_)) {
        spend(multilevel_account_, 0, [&] { attempt(); });
      } else {
        spend(annealing_account_, 0, [&] { anneal(); });
      }
    });
  }

  void alternate() {
    std::int64_t last_progress = run_.work();
    Cost gap_then = gap();
    Cost objective_then = objective_;
    while (!is_over() && run_.work() - last_progress < kBestPatience.on(a_)) {
      take_turn();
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
  Heuristics& heuristics_;
  Cost unit_;
  Partition best_;
  Cost objective_ = la::kInfinity;
  std::unique_ptr<Relaxation> dual_;
  bool has_new_guide_ = false;
  int attempts_ = 0;
  int sweeps_ = kFirstSweeps;
  Account bound_account_;
  Account clustering_account_;
  Account multilevel_account_;
  Account annealing_account_;
};

}  // namespace

Found search(Run& run, const Matrix& a, Heuristics& heuristics, Mode mode,
             std::optional<Partition> initial, Cost unit) {
  return Search(run, a, heuristics, unit).run(mode, std::move(initial));
}

}  // namespace lacut::solver
