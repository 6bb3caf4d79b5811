// The choice of the edges to contract.
#pragma once

#include "solver/steps/forest.hpp"
#include "solver/steps/matching.hpp"

namespace lacut::solver {

struct RowWeight {
  Cost total = 0;  ///< Σ |c|
  Cost strongest = 0;

  LACUT_PORTABLE RowWeight operator+(const RowWeight& other) const {
    return {total + other.total, std::max(strongest, other.strongest)};
  }
};

template <class Executor>
class ParallelSelection final : public SelectionSteps {
 public:
  explicit ParallelSelection(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  Partition match(const Matrix& a, const MatchRule& rule) override {
    const Cost floor = rule.floor > 0 ? rule.floor * mean_attraction(a) : 0;
    return match_by_handshakes(executor_, a, Chooser(floor, rule.ranking), rule.rounds);
  }

  Partition join_strongest(const Matrix& a, const Partition& within,
                           const Ranking& ranking) override {
    const Chooser chooser(0, ranking);
    const auto rank_inside = [chooser, group = within.labels.view()] LACUT_BODY(const Entry& e) {
      return la::select(group[e.row] == group[e.column], chooser.rank(e), Rank{0});
    };
    Array<Index> choices(executor_.memory(), a.rows());
    const View<Index> choice = choices.view();
    executor_.reduce_rows(
        a, Rank{0}, rank_inside, la::Maximum{},
        [=] LACUT_BODY(Index u, Rank best) { choice[u] = chooser.neighbour(u, best); });
    Components trees(executor_, a.rows());
    executor_.for_each(
        a.rows(), [choice, sets = trees.sets()] LACUT_BODY(Index u) { sets.unite(u, choice[u]); });
    return trees.partition();
  }

  Partition forest(const Matrix& a, const Ranking& ranking) override {
    return conflict_free_forest(executor_, a, ranking, machine_.stop);
  }

  // If c_uv ≥ Σ_{w ≠ v} |c_uw|, moving u to v's cluster never loses. Each u takes one such v, so
  // the moves form trees and can all be made, from the roots outwards.
  Partition dominant_edges(const Matrix& a) override {
    Array<Cost> costs(executor_.memory(), a.rows());
    const View<Cost> dominant = costs.view();
    executor_.reduce_rows(
        a, RowWeight{},
        [] LACUT_BODY(const Entry& e) {
          return RowWeight{std::fabs(e.value), e.value};
        },
        la::Plus{},
        [dominant] LACUT_BODY(Index u, const RowWeight& row) {
          dominant[u] = 2 * row.strongest >= row.total ? row.strongest : 0;
        });
    const auto dominated = executor_.select_rows(
        a, a.rows(), [dominant] LACUT_BODY(Index u) { return keep_if(dominant[u] > 0, u); });
    // Of two equal edges take the smaller node, which rules out a ring of moves.
    const auto if_dominant = [dominant] LACUT_BODY(const Entry& e) {
      return e.value == dominant[e.row] ? e.column : la::kMaxIndex;
    };
    Components trees(executor_, a.rows());
    executor_.reduce_rows(dominated, la::kMaxIndex, if_dominant, la::Minimum{},
                          [sets = trees.sets()] LACUT_BODY(Index u, Index v) { sets.unite(u, v); });
    return trees.partition();
  }

  Matrix mask_attraction(const Matrix& a, const Matrix& pattern) override {
    const auto masked = [] LACUT_BODY(Cost cost, bool is_in_pattern) {
      return std::min(cost, la::select(is_in_pattern, Cost{la::kInfinity}, 0.0));
    };
    return {a.offsets.clone(), a.columns.clone(), values_by_mask(executor_, a, pattern, masked)};
  }

  Cost mean_attraction(const Matrix& a) override {
    const la::SumAndCount attraction =
        sum_entries(executor_, a, [] LACUT_BODY(Cost cost) { return cost > 0; });
    return attraction.count > 0 ? attraction.sum / attraction.count : 0;
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
