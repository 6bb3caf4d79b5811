// Handshake matching: every free node offers itself to the row-wise arg-max of A⁺, and mutual
// offers match. Later rounds rescan only the rows whose choice was taken.
#pragma once

#include "solver/interfaces/ranking.hpp"
#include "solver/steps/components.hpp"

namespace lacut::solver {

/// The arg-max of a row, as a plain maximum: the neighbour can be read back from the rank.
struct Chooser {
  Rank floor;
  Ranking ranking;

  /// Edges below the least cost are never chosen, nor any that does not attract.
  Chooser(Cost least, const Ranking& order)
      : floor(lowest_rank(std::max(least, 1.0))), ranking(order) {}

  LACUT_PORTABLE Rank rank(const Entry& e) const { return edge_rank(e, ranking); }

  /// u itself, if the rank is too low.
  LACUT_PORTABLE Index neighbour(Index u, Rank best) const {
    return la::select(best >= floor, other_end(u, best, ranking.seed), u);
  }
};

/// The nodes whose choice has matched another choose again, among the free ones. Returns false if
/// there are none.
template <class Executor>
bool offer_again(Executor& executor, const Matrix& a, Chooser chooser, View<Index> offer) {
  const auto flags = la::tabulate<std::uint8_t>(executor, a.rows(), [offer] LACUT_BODY(Index u) {
    return la::all_of(offer[u] != u, offer[offer[u]] == u);
  });
  const View<const std::uint8_t> taken = flags.view();
  auto rejected = executor.select_rows(
      a, a.rows(), [=] LACUT_BODY(Index u) { return keep_if(taken[offer[u]] > taken[u], u); });
  if (executor.count(rejected) == 0) return false;
  const auto rank_if_free = [=] LACUT_BODY(const Entry& e) {
    return la::select(taken[e.column] == 0, chooser.rank(e), Rank{0});
  };
  executor.reduce_rows(
      rejected, Rank{0}, rank_if_free, la::Maximum{},
      [=] LACUT_BODY(Index u, Rank best) { offer[u] = chooser.neighbour(u, best); });
  return true;
}

template <class Executor>
Partition match_by_handshakes(Executor& executor, const Matrix& a, Chooser chooser, int rounds) {
  Array<Index> offers(executor.memory(), a.rows());
  const View<Index> offer = offers.view();
  executor.max_in_rows(
      a, [chooser] LACUT_BODY(const Entry& e) { return chooser.rank(e); },
      [=] LACUT_BODY(Index u, Rank best) { offer[u] = chooser.neighbour(u, best); });
  for (int round = 1; round < rounds; ++round) {
    if (!offer_again(executor, a, chooser, offer)) break;
  }
  return number_by_leader(executor, a.rows(), [offer] LACUT_BODY(Index u) {
    return la::select(offer[offer[u]] == u, std::min(u, offer[u]), u);
  });
}

}  // namespace lacut::solver
