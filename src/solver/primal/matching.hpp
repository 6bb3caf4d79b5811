// Handshake matching: every free node offers itself to the row-wise arg-max of A⁺, and mutual
// offers match. Later rounds rescan only the rows whose choice was taken.
#pragma once

#include "solver/primal/components.hpp"
#include "solver/ranking.hpp"

namespace lacut::solver {

template <class Executor>
Cost mean_attraction(Executor& executor, const Matrix& a) {
  const Cost* cost = a.values.data();
  const la::SumAndCount attraction = executor.sum_where(
      a.entries(), [=] LACUT_PORTABLE(Index e) { return cost[e]; },
      [] LACUT_PORTABLE(Cost value) { return value > 0; });
  return attraction.count > 0 ? attraction.sum / attraction.count : 0;
}

/// The arg-max of a row, as a plain maximum: the neighbour can be read back from the rank.
struct Chooser {
  Rank floor;
  Seed seed;
  std::uint32_t blur;

  LACUT_PORTABLE Rank rank(const Entry& e) const {
    return edge_rank(e.row, e.column, e.value, seed, blur);
  }

  /// u itself, if the rank is too low.
  LACUT_PORTABLE Index neighbour(Index u, Rank best) const {
    return la::select(best >= floor, other_end(u, best, seed), u);
  }

  template <class IsAllowed>
  LACUT_PORTABLE Index choose(MatrixView a, Index u, IsAllowed is_allowed) const {
    Rank best = 0;
    for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
      best = std::max(best, rank(a.entry(u, e)) & -Rank{is_allowed(a.columns[e])});
    }
    return neighbour(u, best);
  }
};

/// choose(u, the highest rank in row u) for each row.
template <class Executor, class Choose>
Array<Index> choose_in_rows(Executor& executor, const Matrix& a, Chooser chooser, Choose choose) {
  // Ranks order as the doubles with the same bits do, and only those have a vector maximum.
  return la::tabulate_rows<Index>(
      executor, a, 0.0,
      [=] LACUT_PORTABLE(const Entry& e) { return std::bit_cast<double>(chooser.rank(e)); },
      la::Maximum{},
      [=] LACUT_PORTABLE(Index u, double best) { return choose(u, std::bit_cast<Rank>(best)); });
}

/// Each node's strongest neighbour, within its group if there are groups.
template <class Executor>
Array<Index> first_offers(Executor& executor, const Matrix& matrix, Chooser chooser,
                          const Index* group) {
  if (group == nullptr) {
    return choose_in_rows(executor, matrix, chooser, [=] LACUT_PORTABLE(Index u, Rank best) {
      return chooser.neighbour(u, best);
    });
  }
  const MatrixView a = matrix.view();
  return la::tabulate<Index>(executor, matrix.row_range(), [=] LACUT_PORTABLE(Index u) {
    return chooser.choose(a, u, [=](Index v) { return group[v] == group[u]; });
  });
}

template <class Executor>
Partition match(Executor& executor, const Matrix& matrix, const MatchRule& rule) {
  const Cost floor = rule.floor > 0 ? rule.floor * mean_attraction(executor, matrix) : 0;
  const Chooser chooser{lowest_rank(std::max(floor, 1.0)), rule.seed, rule.blur};
  const Index* group = rule.within != nullptr ? rule.within->labels.data() : nullptr;
  const MatrixView a = matrix.view();
  const Index nodes = matrix.rows();
  Array<Index> offers = first_offers(executor, matrix, chooser, group);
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
      const Index u = rejected[i];
      offer[u] = chooser.choose(a, u, [=](Index v) {
        return la::all_of(taken[v] == 0, group == nullptr || group[v] == group[u]);
      });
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
