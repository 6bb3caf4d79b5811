#include "solver/refine/v_cycle.hpp"

#include "solver/levels/hierarchy.hpp"
#include "solver/levels/joins.hpp"

namespace lacut::solver {
namespace {

struct Coarsening {
  /// A level with more than this share of the nodes of the one below is not worth refining. It
  /// gives way to the next, which also saves its memory. Pixel graphs have many such levels.
  double share_worth_refining = 0.72;
  /// Finished nodes are dropped below this share of open ones. Until then they make a forest look
  /// slow, so that node moves take over early, which social graphs repay.
  double open_share_worth_copying = 0.7;
};
constexpr Coarsening kCoarsening;

class Pyramid {
 public:
  Pyramid(Run& run, LevelView base) : run_(run), base_(base) {}

  LevelView top() const { return tiers_.empty() ? base_ : tiers_.back().level.view(); }

  /// K numbers its clusters by their first node.
  void contract(Partition k) {
    const bool keeps_top = tiers_.empty() || top().nodes() <= kCoarsening.share_worth_refining *
                                                                  tiers_.back().nodes_below;
    if (keeps_top) {
      tiers_.push_back({solver::contract(run_, top(), k), {}, k.nodes()});
    } else {
      Level& level = tiers_.back().level;
      level = {run_.consume_and_contract(std::move(level.costs), k).off_diagonal,
               level.structure.contracted(run_, k)};
    }
    tiers_.back().reductions.emplace_back(std::move(k));
  }

  void drop_finished() {
    drop_finished_nodes(run_, tiers_.back().level, tiers_.back().reductions,
                        kCoarsening.open_share_worth_copying);
  }

  /// The clustering that the contractions so far amount to.
  Partition flatten() const {
    Partition clustering = run_.partitions().singletons(top().nodes());
    for (auto tier = tiers_.rbegin(); tier != tiers_.rend(); ++tier) {
      clustering = project(run_, tier->reductions, std::move(clustering));
    }
    return clustering;
  }

  Partition uncoarsen(Partition clustering, const VCycleSettings& settings) && {
    if (tiers_.empty()) return settings.improve(run_, base_, std::move(clustering));
    while (!tiers_.empty()) {
      clustering = project(run_, tiers_.back().reductions, std::move(clustering));
      tiers_.pop_back();
      clustering = settings.improve(run_, top(), std::move(clustering));
    }
    return clustering;
  }

 private:
  /// A level, and how it came from the last one that is kept.
  struct Tier {
    Level level;
    Hierarchy reductions;
    Index nodes_below;
  };

  Run& run_;
  LevelView base_;
  std::vector<Tier> tiers_;
};

Partition down_and_up(Run& run, LevelView level, std::optional<Partition> start,
                      const VCycleSettings& settings, bool reports) {
  Pyramid pyramid(run, level);
  Stall stall(level.costs);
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
  return std::move(pyramid).uncoarsen(std::move(*top), settings);
}

}  // namespace

Partition construct(Run& run, LevelView level, const VCycleSettings& settings, bool reports) {
  return down_and_up(run, level, std::nullopt, settings, reports);
}

Partition v_cycle(Run& run, LevelView level, Partition start, const VCycleSettings& settings) {
  return down_and_up(run, level, std::move(start), settings, false);
}

}  // namespace lacut::solver
