#include "solver/dual/relaxation.hpp"

#include "solver/anneal/anneal.hpp"
#include "solver/dual/shortage.hpp"

namespace lacut::solver {
namespace {

constexpr int kIterations = 30;

// Wide cycles come first: costs below a share of the mean attraction are left out of the search,
// and that share decays whenever a round adds few triangles to those that there are.
constexpr double kFirstLeastCost = 0.004;
constexpr double kFirstLeastCostIfDense = 0.02;
constexpr double kLeastCostDecay = 0.7;
constexpr double kFewNewTriangles = 0.2;

// What a round costs beside its search and its iterations, in steps.
constexpr int kPassesOverEdges = 4;
constexpr int kPassesOverSides = 20;
constexpr int kStepsPerNewTriangle = 200;

}  // namespace

Relaxation::Relaxation(Run& run, const Matrix& a, Cost unit)
    : run_(run),
      a_(a),
      unit_(unit),
      bounds_{run.dual().repulsion(a)},
      least_((is_dense(a) ? kFirstLeastCostIfDense : kFirstLeastCost) *
             run.selection().mean_attraction(a)) {}

void Relaxation::tighten(std::int64_t steps, const Partition& clustering) {
  // Confining pays only where clustering and bound can come close, and not on a dense graph.
  const PackingLimits limits{unfinished_hops_.value_or(kFewestHops), steps / 2,
                             steps / kStepsPerNewTriangle, rounds_ == 0 && !is_dense(a_)};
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
    pass_messages(unfinished_hops_ ? 0 : kIterations);
    if (added <= kFewNewTriangles * triangles_.size()) least_ *= kLeastCostDecay;
    run_.raise_bound(std::ceil(bound() / unit_) * unit_);
    if (unit_ > 1 && !run_.should_stop()) {
      run_.raise_bound(run_.dual().bound_by_components(a_, reparametrised_, triangles_, unit_));
    }
    run_.report("bound", rounds_);
  });
}

void Relaxation::loosen() {
  constexpr double kShareKept = 0.8;
  constexpr double kLeastCostWhenLoose = 0.002;
  surviving_shortage([&] {
    triangles_ = run_.dual().scale_multipliers(triangles_, kShareKept);
    bounds_.clear();
    pass_messages(0);
    least_ = kLeastCostWhenLoose * run_.selection().mean_attraction(a_);
  });
}

bool Relaxation::has_stalled(Cost gain) const {
  constexpr std::size_t kRounds = 3;
  if (is_out_of_memory_) return true;
  return bounds_.size() > kRounds && bound() - bounds_[bounds_.size() - 1 - kRounds] <= gain;
}

void Relaxation::surviving_shortage(const std::function<void()>& work) {
  try {
    if (!is_out_of_memory_) work();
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
  run_.add_work(kPassesOverEdges * reparametrised_.row_range().work +
                std::int64_t{triangles_.costs.size()} * (iterations + kPassesOverSides));
}

}  // namespace lacut::solver
