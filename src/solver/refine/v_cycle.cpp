#include "solver/refine/v_cycle.hpp"

#include "solver/levels/hierarchy.hpp"
#include "solver/levels/joins.hpp"

namespace lacut::solver {
namespace {

class Pyramid {
 public:
  Pyramid(Run& run, LevelView base, const VCycleSettings& settings)
      : run_(run), base_(base), settings_(settings) {}

  LevelView top() const { return tiers_.empty() ? base_ : tiers_.back().level.view(); }

  /// K numbers its clusters by their first node.
  void contract(Partition k) {
    const bool refines_top = tiers_.empty() || top().nodes() <= coarsening_.share_worth_refining *
                                                                    tiers_.back().nodes_below;
    const Index entries = top().costs.entries();
    Level next{refines_top && is_top_affordable()
                   ? run_.contract(top().costs, k)
                   : run_.consume_and_contract(std::exchange(tiers_.back().level.costs, {}), k)
                         .off_diagonal,
               top().structure.contracted(run_, k)};
    if (refines_top) tiers_.push_back({.nodes_below = k.nodes(), .entries_below = entries});
    tiers_.back().level = std::move(next);
    tiers_.back().reductions.emplace_back(std::move(k));
  }

  void drop_finished() {
    drop_finished_nodes(run_, tiers_.back().level, tiers_.back().reductions,
                        coarsening_.open_share_worth_copying);
  }

  /// The clustering that the contractions from this tier on amount to.
  Partition flatten(std::size_t first = 0) const {
    Partition clustering = run_.partitions().singletons(
        tiers_.empty() ? base_.nodes() : tiers_.back().reductions.back().coarse_nodes());
    for (std::size_t tier = tiers_.size(); tier > first; --tier)
      clustering = project(run_, tiers_[tier - 1].reductions, std::move(clustering));
    return clustering;
  }

  Partition uncoarsen(Partition clustering) && {
    if (tiers_.empty()) return settings_.improve(run_, base_, std::move(clustering));
    while (!tiers_.empty()) {
      clustering = project(run_, tiers_.back().reductions, std::move(clustering));
      tiers_.pop_back();
      if (run_.should_stop()) continue;
      if (!tiers_.empty() && !has_costs(tiers_.size())) form_top_again();
      clustering = settings_.improve(run_, top(), std::move(clustering));
      if (deserves_second_cycle()) {
        Method once = settings_.method;
        once.revisits.second_cycle_share = 0;
        clustering =
            v_cycle(run_, top(), std::move(clustering), {once, settings_.effort, settings_.noise});
      }
    }
    return clustering;
  }

 private:
  /// A level, and how it came from the last one that is refined.
  struct Tier {
    Level level{};
    Hierarchy reductions{};
    Index nodes_below;
    Index entries_below;
  };

  const Revisits& revisits() const { return settings_.method.revisits; }

  // The base has the height 0.
  const Matrix& costs_of(std::size_t height) const {
    return height == 0 ? base_.costs : tiers_[height - 1].level.costs;
  }
  bool has_costs(std::size_t height) const { return !costs_of(height).offsets.empty(); }
  std::size_t last_kept_below_top() const {
    std::size_t height = tiers_.size() - 1;
    while (!has_costs(height)) --height;
    return height;
  }

  bool is_top_affordable() const {
    const Index entries = top().costs.entries();
    return tiers_.empty() || entries <= revisits().entries_always_kept ||
           entries <= revisits().kept_share * costs_of(last_kept_below_top()).entries();
  }

  bool deserves_second_cycle() const {
    const double most = revisits().second_cycle_share * base_.costs.entries();
    return base_.costs.entries() > revisits().entries_without_second_cycle && !tiers_.empty() &&
           top().costs.entries() < most && tiers_.back().entries_below >= most;
  }

  void form_top_again() {
    const std::size_t height = last_kept_below_top();
    tiers_.back().level.costs = run_.contract(costs_of(height), flatten(height));
  }

  Run& run_;
  const Coarsening& coarsening_ = run_.parameters().levels.coarsening;
  LevelView base_;
  const VCycleSettings& settings_;
  std::vector<Tier> tiers_;
};

Partition down_and_up(Run& run, LevelView level, std::optional<Partition> start,
                      const VCycleSettings& settings, bool reports) {
  Pyramid pyramid(run, level, settings);
  Stall stall(run, level.costs);
  const std::unique_ptr<Coarsener> coarsener =
      settings.method.coarsener(run, std::move(start), settings.noise);
  std::optional<Partition> k;  // one that was found, but not contracted
  for (int number = 1; !run.should_stop(); ++number) {
    k = coarsener->next(pyramid.top());
    if (!k || run.should_stop() || stall.ends_at(pyramid.top().costs, *k)) break;
    pyramid.contract(*std::exchange(k, std::nullopt));
    if (reports) run.report("contract", number, [&] { return pyramid.flatten(); });
    if (coarsener->may_have_finished_nodes() && !run.should_stop()) pyramid.drop_finished();
  }
  std::optional<Partition> top = std::move(*coarsener).clustering();
  if (k) top = top ? run.partitions().compose(*k, *top) : std::move(*k);
  if (!top) top = run.partitions().singletons(pyramid.top().nodes());
  return std::move(pyramid).uncoarsen(std::move(*top));
}

}  // namespace

Partition construct(Run& run, LevelView level, const VCycleSettings& settings, bool reports) {
  return down_and_up(run, level, std::nullopt, settings, reports);
}

Partition v_cycle(Run& run, LevelView level, Partition start, const VCycleSettings& settings) {
  return down_and_up(run, level, std::move(start), settings, false);
}

}  // namespace lacut::solver
