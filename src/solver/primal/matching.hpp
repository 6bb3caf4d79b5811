// Handshake matching: every free node offers itself to the row-wise arg-max of A⁺, and mutual
// offers match. Later rounds rescan only the rows whose choice was taken.
#pragma once

#include "solver/primal/components.hpp"
#include "solver/ranking.hpp"

namespace lacut::solver {

template <class Executor>
Cost mean_attraction(Executor& executor, const Matrix& a) {
  const Cost* cost = a.values.data();
  const double count = executor.sum_simd(
      a.entries(), [=] LACUT_PORTABLE(Index e) { return cost[e] > 0 ? 1.0 : 0.0; });
  const Cost total = executor.sum_simd(
      a.entries(), [=] LACUT_PORTABLE(Index e) { return cost[e] > 0 ? cost[e] : 0.0; });
  return count > 0 ? total / count : 0;
}

struct AnyNode {
  LACUT_PORTABLE bool operator()(Index) const { return true; }
};

/// The arg-max of a row, as a plain maximum: the neighbour can be read back from the rank.
struct Chooser {
  MatrixView a;
  Rank floor;
  Seed seed;
  std::uint32_t blur;

  template <class IsAllowed>
  LACUT_PORTABLE Rank best_rank(Index u, IsAllowed is_allowed) const {
    Rank best = 0;
    for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
      const Index v = a.columns[e];
      best = std::max(best, edge_rank(u, v, a.values[e], seed, blur) & -Rank{is_allowed(v)});
    }
    return best;
  }

  /// u itself, if the rank is too low.
  LACUT_PORTABLE Index neighbour(Index u, Rank rank) const {
    return la::select(rank >= floor, la::other_of_pair(u, static_cast<std::uint32_t>(rank), seed),
                      u);
  }

  /// Within u's group, if there are groups.
  template <class IsFree>
  LACUT_PORTABLE Index choose(Index u, const Index* group, IsFree is_free) const {
    if (group == nullptr) return neighbour(u, best_rank(u, is_free));
    return neighbour(
        u, best_rank(u, [=](Index v) { return la::all_of(is_free(v), group[v] == group[u]); }));
  }
};

template <class Executor>
Partition match(Executor& executor, const Matrix& matrix, const MatchRule& rule) {
  const Cost floor = rule.floor > 0 ? rule.floor * mean_attraction(executor, matrix) : 0;
  const Chooser chooser{matrix.view(), lowest_rank(std::max(floor, 1.0)), rule.seed, rule.blur};
  const Index* group = rule.within != nullptr ? rule.within->labels.data() : nullptr;
  const Index nodes = matrix.rows();
  Array<Index> offers = la::tabulate<Index>(
      executor, matrix.row_range(),
      [=] LACUT_PORTABLE(Index u) { return chooser.choose(u, group, AnyNode{}); });
  Index* offer = offers.data();

  for (int round = 1; round < rule.rounds; ++round) {
    const auto taken_flags = la::tabulate<std::uint8_t>(
        executor, nodes,
        [=] LACUT_PORTABLE(Index u) { return la::all_of(offer[u] != u, offer[offer[u]] == u); });
    const std::uint8_t* taken = taken_flags.data();
    const Array<Index> rejected_nodes = la::indices_where(
        executor, nodes, [=] LACUT_PORTABLE(Index u) { return taken[offer[u]] > taken[u]; });
    if (rejected_nodes.empty()) break;
    const Index* rejected = rejected_nodes.data();
    executor.for_each(matrix.some_rows(rejected_nodes.size()), [=] LACUT_PORTABLE(Index i) {
      offer[rejected[i]] =
          chooser.choose(rejected[i], group, [=](Index v) { return taken[v] == 0; });
    });
  }

  if (rule.joins_all_offers) {
    return components(executor, nodes, nodes,
                      [=] LACUT_PORTABLE(Index u, DisjointSets sets) { sets.unite(u, offer[u]); });
  }
  return number_by_leader(executor,
                          la::tabulate<Index>(executor, nodes, [=] LACUT_PORTABLE(Index u) {
                            return la::select(offer[offer[u]] == u, std::min(u, offer[u]), u);
                          }));
}

}  // namespace lacut::solver
