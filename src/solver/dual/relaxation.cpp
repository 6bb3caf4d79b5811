#include "solver/dual/relaxation.hpp"

#include "solver/anneal/anneal.hpp"
#include "solver/dual/shortage.hpp"

namespace lacut::solver {
namespace {

struct Tightening {
  /// Of messages in each round. Superpixel graphs gain more from these than from further searches.
  int iterations = 30;
  /// Wide cycles come first: costs below this share of the mean attraction are left out of the
  /// search. It decays whenever a round adds few triangles beside those that there are.
  double first_least_cost = 0.004;
  double least_cost_decay = 0.7;
  double few_new_triangles = 0.2;
  /// Of each multiplier, when the bound is loosened. Less would take long to regain.
  double share_kept = 0.8;
  /// The gain of one round is too uneven to tell a stall by.
  std::size_t rounds_to_tell_a_stall = 3;

  /// What a round costs beside its search and its iterations, as timed on the CPU.
  int passes_over_entries = 4;
  int passes_over_sides = 20;
  int work_per_new_triangle = 200;
};
constexpr Tightening kTightening;

}  // namespace

Relaxation::Relaxation(Run& run, const Matrix& a, Cost unit)
    : run_(run),
      a_(a),
      unit_(unit),
      bounds_{run.dual().repulsion(a)},
      least_(kTightening.first_least_cost * run.selection().mean_attraction(a)) {}

void Relaxation::tighten(std::int64_t work, const Partition& clustering) {
  // Confining pays only where clustering and bound can come close, and not on a dense graph.
  const PackingLimits limits{unfinished_hops_.value_or(kFewestHops), work / 2,
                             work / kTightening.work_per_new_triangle,
                             rounds_ == 0 && !is_dense(a_)};
  surviving_shortage([&] {
    Residual residual = run_.timed(Phase::Cycles, [&] {
      return run_.packing().residual_of(reparametrised(), clustering, std::max(least_, 1.0));
    });
    if (run_.should_stop()) return;
    const Packing packing =
        run_.timed(Phase::Cycles, [&] { return pack_cycles(run_, residual, limits); });
    run_.raise_bound(bound() + packing.gain);
    run_.report("bound", ++rounds_);
    if (run_.should_stop()) return;
    const double added = residual.triangle_count;
    triangles_ = run_.timed(Phase::Messages,
                            [&] { return run_.packing().merge_triangles(residual, triangles_); });
    residual = {};
    if (run_.should_stop()) return;
    // While long cycles are left, packing them gains far more than messages do.
    unfinished_hops_ = packing.unfinished_hops;
    pass_messages(unfinished_hops_ ? 0 : kTightening.iterations);
    if (added <= kTightening.few_new_triangles * triangles_.size())
      least_ *= kTightening.least_cost_decay;
    run_.raise_bound(std::ceil(bound() / unit_) * unit_);
    if (unit_ > 1 && !run_.should_stop()) {
      run_.raise_bound(run_.dual().bound_by_components(a_, reparametrised_, triangles_, unit_));
    }
    run_.report("bound", rounds_);
  });
}

void Relaxation::loosen() {
  surviving_shortage([&] {
    triangles_ = run_.dual().scale_multipliers(triangles_, kTightening.share_kept);
    bounds_.clear();
    pass_messages(0);
    least_ = kTightening.first_least_cost * kTightening.least_cost_decay *
             run_.selection().mean_attraction(a_);
  });
}

bool Relaxation::has_stalled(Cost gain) const {
  if (is_out_of_memory_) return true;
  return bounds_.size() > kTightening.rounds_to_tell_a_stall &&
         bound() - bounds_[bounds_.size() - 1 - kTightening.rounds_to_tell_a_stall] <= gain;
}

void Relaxation::surviving_shortage(const std::function<void()>& round) {
  try {
    if (!is_out_of_memory_) round();
  } catch (const la::AllocationFailure& failure) {
    if (!survive_shortage(run_, failure)) throw;
    triangles_ = {};
    reparametrised_ = {};
    is_out_of_memory_ = true;
  }
}

void Relaxation::pass_messages(int iterations) {
  run_.timed(Phase::Messages, [&] {
    reparametrised_ = a_.clone();
    const Cost in_triangles = run_.dual().pass_messages(reparametrised_, triangles_, {iterations});
    bounds_.push_back(in_triangles + run_.dual().repulsion(reparametrised_));
  });
  run_.add_work(kTightening.passes_over_entries * reparametrised_.row_range().work +
                std::int64_t{triangles_.costs.size()} *
                    (iterations + kTightening.passes_over_sides));
}

}  // namespace lacut::solver
