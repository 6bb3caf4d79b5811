#include "solver/dual/relaxation.hpp"

#include <numeric>

#include "solver/anneal/anneal.hpp"
#include "solver/dual/shortage.hpp"
#include "solver/parallel/components.hpp"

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

std::vector<PackedTriangle> download(const Triangles& triangles) {
  const std::vector<Triangle> corners = triangles.corners.download();
  const std::vector<Cost> costs = triangles.costs.download();
  const std::size_t count = corners.size();
  std::vector<PackedTriangle> packed(count);
  for (std::size_t t = 0; t < count; ++t) {
    packed[t] = {corners[t], {costs[t], costs[count + t], costs[2 * count + t]}};
  }
  return packed;
}

Triangles upload(la::Memory& memory, const std::vector<PackedTriangle>& packed) {
  const std::size_t count = packed.size();
  std::vector<Triangle> corners(count);
  std::vector<Cost> costs(3 * count);
  for (std::size_t t = 0; t < count; ++t) {
    corners[t] = packed[t].corners;
    for (std::size_t side = 0; side < 3; ++side) costs[side * count + t] = packed[t].costs[side];
  }
  return {{memory, corners}, {memory, costs}};
}

bool by_corners(const PackedTriangle& a, const PackedTriangle& b) {
  return a.corners < b.corners;
}

std::vector<Index> attractive_components(const Matrix& a) {
  std::vector<Index> parents(a.rows());
  std::iota(parents.begin(), parents.end(), 0);
  const DisjointSets sets{parents.data()};
  for (Index u = 0; u < a.rows(); ++u) {
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
      if (a.values[e] > 0 && a.columns[e] < u) sets.unite(u, a.columns[e]);
    }
  }
  for (Index u = 0; u < a.rows(); ++u) parents[u] = sets.find(u);
  return parents;
}

}  // namespace

Relaxation::Relaxation(Run& run, const Matrix& a, Cost unit)
    : run_(run),
      a_(a),
      unit_(unit),
      bounds_{run.dual().repulsion(a)},
      least_((is_dense(a) ? kFirstLeastCostIfDense : kFirstLeastCost) *
             run.selection().mean_attraction(a)) {}

void Relaxation::tighten(std::int64_t steps, const Partition& clustering) {
  const PackingLimits limits{unfinished_hops_.value_or(kFewestHops), steps / 2,
                             steps / kStepsPerNewTriangle, [this] { return run_.should_stop(); }};
  surviving_shortage([&] {
    Packing packing = run_.timed(Phase::Cycles, [&] {
      Residual residual(run_.team(), *HostMatrix(reparametrised()), std::max(least_, 1.0),
                        limits.should_stop);
      // Confining pays only where clustering and bound can come close, and not on a dense graph.
      const bool confines = rounds_ == 0 && !is_dense(a_);
      Guidance guidance(clustering.labels.download(), confines);
      return pack_cycles(run_.team(), std::move(residual), std::move(guidance), limits);
    });
    run_.add_work(packing.steps);
    run_.raise_bound(bound() + packing.gain);
    run_.report("bound", ++rounds_);
    if (run_.should_stop()) return;
    const auto added = static_cast<double>(packing.triangles.size());
    run_.timed(Phase::Messages, [&] { add_triangles(std::move(packing.triangles)); });
    if (run_.should_stop()) return;
    // While long cycles are left, packing them gains far more than messages do.
    unfinished_hops_ = packing.unfinished_hops;
    pass_messages(unfinished_hops_ ? 0 : kIterations);
    if (added <= kFewNewTriangles * triangles_.size()) least_ *= kLeastCostDecay;
    run_.raise_bound(unit_ > 1 && !run_.should_stop() ? bound_by_components() : bound());
    run_.report("bound", rounds_);
  });
}

void Relaxation::loosen() {
  constexpr double kShareKept = 0.8;
  constexpr double kLeastCostWhenLoose = 0.002;
  surviving_shortage([&] {
    std::vector<Cost> costs = triangles_.costs.download();
    for (Cost& cost : costs) cost = std::trunc(kShareKept * cost);
    triangles_.costs = {memory(), costs};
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

void Relaxation::add_triangles(std::vector<PackedTriangle> packed) {
  std::vector<PackedTriangle> all = download(triangles_);
  std::erase_if(all, [](const PackedTriangle& t) { return t.costs == std::array<Cost, 3>{}; });
  std::ranges::sort(packed, by_corners);
  const auto first_new = all.insert(all.end(), packed.begin(), packed.end());
  std::inplace_merge(all.begin(), first_new, all.end(), by_corners);
  packed.clear();
  for (const PackedTriangle& triangle : all) {
    if (packed.empty() || by_corners(packed.back(), triangle))
      packed.push_back({triangle.corners, {}});
    for (std::size_t side = 0; side < 3; ++side) packed.back().costs[side] += triangle.costs[side];
  }
  triangles_ = upload(memory(), packed);
}

/// The attractive components are independent problems, so each one's bound rounds up on its own.
Cost Relaxation::bound_by_components() {
  if (component_.empty()) component_ = attractive_components(*HostMatrix(a_));
  std::vector<Cost> bounds(a_.rows());
  bool has_constraints = false;
  const HostMatrix on_host(reparametrised_);
  const Matrix& costs = *on_host;
  for (Index u = 0; u < costs.rows(); ++u) {
    for (Index e = costs.offsets[u]; e < costs.offsets[u + 1]; ++e) {
      const bool counts = la::all_of(costs.columns[e] > u, costs.values[e] != kCannotLink);
      has_constraints |= costs.values[e] == kCannotLink;
      bounds[component_[u]] += counts ? std::min(costs.values[e], 0.0) : 0;
    }
  }
  for (const PackedTriangle& t : download(triangles_)) {
    bounds[component_[t.corners.row]] += triangle_minimum(t.costs[0], t.costs[1], t.costs[2]);
  }
  // The multipliers of cannot-link edges are not counted above, so only the total is rounded.
  if (has_constraints) bounds.assign(1, bound());
  Cost total = 0;
  for (const Cost part : bounds) total += std::ceil(part / unit_) * unit_;
  return total;
}

}  // namespace lacut::solver
