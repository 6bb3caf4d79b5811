#include "solver/refine/v_cycle.hpp"

#include "solver/host/labels.hpp"
#include "solver/levels/hierarchy.hpp"

namespace lacut::solver {
namespace {

struct Coarsening {
  /// A level with more than this share of the nodes of the one below is not worth refining. It
  /// gives way to the next, which also saves its memory. Pixel graphs have many such levels.
  double share_worth_refining = 0.72;
  /// Joining inside the clusters ends when it leaves more than this share: they are then mostly
  /// single nodes.
  double slow_joining_inside = 0.9;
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
               level.kind->contracted(run_, k)};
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

  Partition uncoarsen(Partition clustering, const Effort& effort) && {
    if (tiers_.empty()) return base_.improve(run_, std::move(clustering), effort);
    while (!tiers_.empty()) {
      clustering = project(run_, tiers_.back().reductions, std::move(clustering));
      tiers_.pop_back();
      clustering = top().improve(run_, std::move(clustering), effort);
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

/// Contracts until nothing more joins, and uncoarsens.
Partition finish_v_cycle(Run& run, Pyramid pyramid, const VCycleSettings& settings, bool reports,
                         std::vector<Index> carried = {}) {
  JoinHistory history{.carried = std::move(carried), .noise = settings.noise};
  for (int number = 1; !run.should_stop(); ++number) {
    Partition k = pyramid.top().kind.next_joins(run, pyramid.top().costs, history);
    if (k.clusters == k.nodes()) break;
    if (run.should_stop()) return std::move(pyramid).uncoarsen(std::move(k), settings.effort);
    pyramid.contract(std::move(k));
    if (reports) run.report("contract", number, [&] { return pyramid.flatten(); });
    if (history.uses_forest && !run.should_stop()) pyramid.drop_finished();
  }
  Partition top = history.carried.empty() ? run.partitions().singletons(pyramid.top().nodes())
                                          : partition_of(memory_of(run, pyramid.top().costs),
                                                         std::move(history.carried));
  return std::move(pyramid).uncoarsen(std::move(top), settings.effort);
}

}  // namespace

Partition construct(Run& run, LevelView level, const VCycleSettings& settings, bool reports) {
  return finish_v_cycle(run, Pyramid(run, level), settings, reports);
}

Partition v_cycle(Run& run, LevelView level, Partition start, const VCycleSettings& settings) {
  Pyramid pyramid(run, level);
  if (!level.kind.has_all_costs_in_matrix())
    return finish_v_cycle(run, std::move(pyramid), settings, false,
                          run.partitions().renumber(start).labels.download());
  while (!run.should_stop()) {
    Partition k = among_joinable(run, pyramid.top(), [&](const Matrix& costs) {
      run.add_work(costs.row_range().work);
      return run.timed(Phase::Select, [&] {
        return run.selection().join_strongest(costs, start, {run.next_seed(), settings.noise});
      });
    });
    if (k.clusters >= kCoarsening.slow_joining_inside * k.nodes()) break;
    start = run.partitions().coarsen(start, k);
    pyramid.contract(std::move(k));
  }
  if (run.should_stop()) return std::move(pyramid).uncoarsen(std::move(start), settings.effort);
  pyramid.contract(run.partitions().renumber(start));
  return finish_v_cycle(run, std::move(pyramid), settings, false);
}

}  // namespace lacut::solver
