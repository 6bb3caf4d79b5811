#include "solver/dual/relaxation.hpp"

#include "solver/anneal/anneal.hpp"
#include "solver/dual/shortage.hpp"

namespace lacut::solver {

Relaxation::Relaxation(Run& run, const Matrix& a, Cost unit)
    : run_(run),
      a_(a),
      unit_(unit),
      bounds_{run.dual().repulsion(a)},
      least_(tightening_.first_least_cost * run.selection().mean_attraction(a)) {}

void Relaxation::tighten(std::int64_t work, const Partition& clustering, Cost objective) {
  run_.reach(Milestone::Tightening);
  // Confining pays only where clustering and bound can come close, and not on a dense graph.
  const PackingLimits limits{unfinished_hops_.value_or(kFewestHops), work / 2,
                             work / tightening_.work_per_new_triangle,
                             rounds_ == 0 && !is_dense(a_)};
  surviving_shortage([&] {
    Residual residual = run_.timed(Phase::Cycles, [&] {
      return run_.packing().residual_of(reparametrised(), clustering, std::max(least_, 1.0));
    });
    if (run_.should_stop()) return;
    const Packing packing =
        run_.timed(Phase::Cycles, [&] { return pack_cycles(run_, residual, limits); });
    // A certificate needs the merged triangles, so with one a stop must wait for those.
    const bool can_end_here = !run_.witness().is_wanted();
    if (can_end_here) run_.raise_bound(bound() + packing.gain);
    run_.report("bound", ++rounds_);
    if (can_end_here && run_.should_stop()) return;
    const double added = residual.triangle_count;
    triangles_ = run_.timed(Phase::Messages,
                            [&] { return run_.packing().merge_triangles(residual, triangles_); });
    residual = {};
    if (can_end_here && run_.should_stop()) return;
    // While long cycles are left, packing them gains far more than messages do.
    unfinished_hops_ = packing.unfinished_hops;
    const Cost gap = objective - bound();
    pass_messages(unfinished_hops_ ? 0 : tightening_.iterations);
    if (added <= tightening_.few_new_triangles * triangles_.size())
      least_ *= tightening_.least_cost_decay;
    if (!unfinished_hops_ && packing.gain <= tightening_.idle_packing * gap)
      least_ = std::min(least_, tightening_.least_cost_in_gaps * gap / a_.entries());
    claim_bound();
    run_.report("bound", rounds_);
  });
}

void Relaxation::claim_bound() {
  const auto claim = [&](Cost bound, Witness::Rounding rounding) {
    run_.witness().offer(bound, triangles_, unit_ > 1 ? rounding : Witness::Rounding::None);
    run_.raise_bound(bound);
  };
  const Cost total = std::ceil(bound() / unit_) * unit_;
  claim(total, Witness::Rounding::Total);
  if (unit_ == 1 || run_.should_stop()) return;
  const Cost by_parts = run_.dual().bound_by_components(a_, reparametrised_, triangles_, unit_);
  if (by_parts > total) claim(by_parts, Witness::Rounding::Components);
}

void Relaxation::loosen() {
  run_.reach(Milestone::Loosening);
  surviving_shortage([&] {
    triangles_ = run_.dual().scale_multipliers(triangles_, tightening_.share_kept);
    bounds_.clear();
    pass_messages(0);
    least_ = tightening_.first_least_cost * tightening_.least_cost_decay *
             run_.selection().mean_attraction(a_);
  });
}

bool Relaxation::has_stalled(Cost gain) const {
  if (is_out_of_memory_) return true;
  return bounds_.size() > tightening_.rounds_to_tell_a_stall &&
         bound() - bounds_[bounds_.size() - 1 - tightening_.rounds_to_tell_a_stall] <= gain;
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
  run_.add_work(tightening_.passes_over_entries * reparametrised_.row_range().work +
                std::int64_t{triangles_.costs.size()} *
                    (iterations + tightening_.passes_over_sides));
}

}  // namespace lacut::solver
