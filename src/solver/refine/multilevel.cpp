#include "solver/refine/multilevel.hpp"

#include "solver/hierarchy.hpp"
#include "solver/steps/ranking.hpp"

namespace lacut::solver {
namespace {

// A step that leaves more than this share of the nodes calls for the next kind.
constexpr double kSlowMatching = 0.96;
constexpr double kSlowForest = 0.95;
constexpr double kSlowOffers = 0.9;

/// Matchings give slightly better clusterings, but hardly reduce the edges of a large graph.
constexpr Index kMostEntriesForMatching = 1 << 19;

class Pyramid {
 public:
  Pyramid(Run& run, const Matrix& a) : run_(run), base_(a) {}

  const Matrix& top() const { return levels_.empty() ? base_ : levels_.back().matrix; }

  void contract(Partition k) {
    Matrix coarse = run_.contract(top(), k);
    levels_.push_back({Level(std::move(k)), std::move(coarse)});
  }

  void drop_finished() {
    constexpr double kOpenShareWorthALevel = 0.7;
    auto core = drop_finished_nodes(run_, top(), kOpenShareWorthALevel);
    if (core) levels_.push_back(std::move(*core));
  }

  /// The clustering that the contractions so far amount to.
  Partition flatten() const {
    Partition clustering = run_.partitions().singletons(top().rows());
    for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
      clustering = level->level.project(run_, clustering);
    }
    return clustering;
  }

  Partition uncoarsen(Partition clustering, const Effort& effort) && {
    constexpr double kGrowthWorthRefining = 1.3;
    Index refined_nodes = 0;
    while (!levels_.empty()) {
      clustering = levels_.back().level.project(run_, clustering);
      levels_.pop_back();
      const bool is_like_the_last = top().rows() < kGrowthWorthRefining * refined_nodes;
      if (levels_.empty() || is_like_the_last || run_.should_stop()) continue;
      clustering = improve(run_, top(), std::move(clustering), effort);
      refined_nodes = top().rows();
    }
    return improve(run_, base_, std::move(clustering), effort);
  }

 private:
  Run& run_;
  const Matrix& base_;
  std::vector<Coarsening> levels_;
};

/// A matching; where that is slow the forest; and where conflicts hold that up too, node moves.
class Joiner {
 public:
  Joiner(Run& run, const Matrix& a, std::uint32_t noise)
      : run_(run), noise_(noise), uses_forest_(a.entries() > kMostEntriesForMatching) {}

  Partition choose(const Matrix& a) {
    constexpr int kHandshakes = 2;
    constexpr double kFloor =
        1.25;  // times the mean attraction: weak edges wait, as in greedy joining
    constexpr Effort kGathering{.rounds = 3};
    run_.add_work(a.row_range().work);
    Partition k = run_.timed(Phase::Select, [&] {
      if (!uses_forest_) {
        Partition pairs =
            run_.selection().match(a, {{run_.next_seed(), noise_}, kFloor, kHandshakes});
        if (pairs.clusters <= kSlowMatching * a.rows()) return pairs;
        uses_forest_ = true;
      }
      return run_.selection().forest(a, {run_.next_seed(), noise_});
    });
    if (k.clusters == a.rows() || k.clusters <= kSlowForest * a.rows()) return k;
    if (joins_few(k)) noise_ = kOctaveNoise;
    Partition gathered = improve(run_, a, k.clone(), kGathering);
    return gathered.clusters < k.clusters ? std::move(gathered) : std::move(k);
  }

  bool uses_forest() const { return uses_forest_; }

 private:
  Run& run_;
  std::uint32_t noise_;
  bool uses_forest_;
};

/// Contracts until no edge attracts, and uncoarsens.
Partition finish_cycle(Run& run, Pyramid pyramid, const CycleSettings& settings, bool reports) {
  Joiner joiner(run, pyramid.top(), settings.noise);
  for (int level = 1; !run.should_stop(); ++level) {
    Partition k = joiner.choose(pyramid.top());
    if (k.clusters == k.nodes()) break;
    if (run.should_stop()) return std::move(pyramid).uncoarsen(std::move(k), settings.effort);
    pyramid.contract(std::move(k));
    if (reports) run.report("contract", level, [&] { return pyramid.flatten(); });
    if (joiner.uses_forest() && !run.should_stop()) pyramid.drop_finished();
  }
  Partition singletons = run.partitions().singletons(pyramid.top().rows());
  return std::move(pyramid).uncoarsen(std::move(singletons), settings.effort);
}

}  // namespace

Partition construct(Run& run, const Matrix& a, const CycleSettings& settings, bool reports) {
  return finish_cycle(run, Pyramid(run, a), settings, reports);
}

Partition v_cycle(Run& run, const Matrix& a, Partition start, const CycleSettings& settings) {
  Pyramid pyramid(run, a);
  while (!run.should_stop()) {
    const Matrix& top = pyramid.top();
    run.add_work(top.row_range().work);
    Partition k = run.timed(Phase::Select, [&] {
      return run.selection().join_strongest(top, start, {run.next_seed(), settings.noise});
    });
    if (k.clusters >= kSlowOffers * top.rows()) break;
    start = run.partitions().coarsen(start, k);
    pyramid.contract(std::move(k));
  }
  if (run.should_stop()) return std::move(pyramid).uncoarsen(std::move(start), settings.effort);
  pyramid.contract(std::move(start));
  return finish_cycle(run, std::move(pyramid), settings, false);
}

}  // namespace lacut::solver
