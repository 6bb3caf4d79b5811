#include "solver/dual/packing.hpp"

namespace lacut::solver {
namespace {

/// Every short length has a turn, and from there the limit grows by a third.
Index longer_than(Index hops) {
  return hops + std::max(1, hops / 3);
}

class Packer {
 public:
  Packer(Run& run, Residual& residual, const PackingLimits& limits)
      : run_(run), residual_(residual), limits_(limits), last_work_(run.work() + limits.work) {}

  Packing pack() && {
    prune();
    for (Index hops = limits_.first_hops; open_demands_ > 0; hops = longer_than(hops)) {
      const bool is_longest = hops >= residual_.attraction.rows();
      pack_up_to(hops, is_longest ? 0 : batching_.stragglers);
      const bool must_end = !is_within_limits();
      if (must_end && hops > batching_.most_short_hops) packing_.unfinished_hops = hops;
      if (must_end || is_longest) break;
      if (run_.work() - work_at_pruning_ > residual_.attraction.entries()) prune();
    }
    return packing_;
  }

 private:
  bool is_within_limits() {
    return run_.work() < last_work_ && residual_.triangle_count < limits_.triangles &&
           !run_.should_stop();
  }

  void prune() {
    open_demands_ = run_.packing().prune(residual_);
    run_.add_work(residual_.attraction.entries());
    work_at_pruning_ = run_.work();
  }

  /// Each batch holds the demands that still wait from the last, and as many new ones as fit.
  void pack_up_to(Index most_hops, double stragglers) {
    BatchRule rule{most_hops, 1, limits_.confines};
    const double demands = run_.packing().next_batch(residual_, rule).size();
    width_ = std::max(width_ / batching_.caution, batching_.narrowest);
    rule.share = 0;
    for (Index waiting = 0;
         demands > 0 && (rule.share < 1 || waiting > stragglers * demands) && is_within_limits();) {
      width_ = std::min(width_, std::max(most_work_of_batch() / most_hops, 1.0));
      rule.share += std::max(width_ - waiting, 0.0) / demands;
      waiting = pack_batch(rule);
    }
  }

  double most_work_of_batch() const {
    return std::max(batching_.most_work_per_entry * residual_.attraction.entries(),
                    batching_.work_always_allowed);
  }

  /// Returns how many of its demands still wait.
  Index pack_batch(const BatchRule& rule) {
    const Array<Index> batch = run_.packing().next_batch(residual_, rule);
    if (batch.empty()) return 0;
    const la::Paths paths = run_.packing().find_paths(residual_, batch, rule);
    const Packed packed = run_.packing().pack_paths(residual_, batch, paths, rule);
    const double work = static_cast<double>(paths.work) + batching_.work_per_search * batch.size();
    run_.add_work(
        static_cast<std::int64_t>(work + batching_.work_per_demand * residual_.demands.size()));
    packing_.gain += packed.gain;
    open_demands_ -= packed.closed;
    adapt_width(batch.size(), packed, work);
    return packed.waiting;
  }

  void adapt_width(double searches, const Packed& packed, double work) {
    if (packed.collided > batching_.most_collided * searches) {
      width_ /= 2;
    } else if (packed.collided < batching_.most_collided * searches / 2 && searches > width_ / 2) {
      width_ *= 2;
    }
    const double most_work =
        std::min(most_work_of_batch(), static_cast<double>(last_work_ - run_.work()));
    width_ = std::max(std::min(width_, searches * most_work / work), batching_.narrowest);
  }

  Run& run_;
  const Batching& batching_ = run_.parameters().dual.batching;
  Residual& residual_;
  const PackingLimits& limits_;
  std::int64_t last_work_;
  std::int64_t work_at_pruning_ = 0;
  Index open_demands_ = 0;
  double width_ = 0;
  Packing packing_;
};

}  // namespace

Packing pack_cycles(Run& run, Residual& residual, const PackingLimits& limits) {
  return Packer(run, residual, limits).pack();
}

}  // namespace lacut::solver
