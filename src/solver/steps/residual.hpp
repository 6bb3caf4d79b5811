// The graph in which cycles are packed, and what a clustering says about its paths.
#pragma once

#include "solver/interfaces/packing.hpp"
#include "solver/steps/components.hpp"

namespace lacut::solver {

template <class Executor>
Array<Entry> demands_of(Executor& executor, const Matrix& a, Cost least) {
  const Array<Entry> found = executor.template collect_entries<Entry>(
      a, a.entries() / 2, IsUpperRepulsive{}, [least] LACUT_BODY(const Entry& e) {
        return keep_if(e.value <= -least, Entry{e.row, e.column, -e.value});
      });
  return executor.template sort_by_row<Entry>(
      found.size(), a.rows(), [demand = found.view()] LACUT_BODY(Index i) { return demand[i]; });
}

/// A breadth-first search from all exits at once.
template <class Executor>
Array<std::uint8_t> hops_to_exits(Executor& executor, const Matrix& attraction,
                                  View<const Index> cluster) {
  Array<std::uint8_t> distances(executor.memory(), attraction.rows());
  const View<std::uint8_t> distance = distances.view();
  executor.reduce_rows(
      attraction, 0,
      [cluster] LACUT_BODY(const Entry& e) { return int{cluster[e.row] != cluster[e.column]}; },
      la::Plus{},
      [distance] LACUT_BODY(Index u, int leaving) {
        distance[u] = leaving > 0 ? 0 : std::uint8_t{kFarFromExit};
      });
  for (std::uint8_t hops = 1; hops < kFarFromExit; ++hops) {
    auto frontier = executor.select_rows(attraction, attraction.rows(), [=] LACUT_BODY(Index u) {
      return keep_if(distance[u] + 1 == hops, u);
    });
    if (executor.count(frontier) == 0) break;
    executor.for_each_entry(frontier, [=] LACUT_BODY(const Entry& e) {
      if (la::atomic_load(&distance[e.column]) > hops) la::atomic_store(&distance[e.column], hops);
    });
  }
  return distances;
}

template <class Executor>
void prune_demands(Executor& executor, Residual& residual) {
  const Partition components = attractive_components(executor, residual.attraction);
  const View<const Entry> demand = std::as_const(residual).demands.view();
  const View<const Index> known = std::as_const(residual).fewest_hops.view();
  const Array<Index> open = executor.indices_where(
      residual.demands.size(), [=, label = components.labels.view()] LACUT_BODY(Index i) {
        return la::all_of(known[i] != la::kMaxIndex,
                          label[demand[i].row] == label[demand[i].column]);
      });
  const auto fewest_hops = [=, place = open.view(), cluster = residual.clusters.view(),
                            to_exit = residual.hops_to_exit.view()] LACUT_BODY(Index i) {
    const Index u = demand[place[i]].row;
    const Index v = demand[place[i]].column;
    return std::max(known[place[i]], cluster[u] != cluster[v] ? to_exit[u] + 1 + to_exit[v] : 0);
  };
  residual.fewest_hops = la::tabulate<Index>(executor, open.size(), fewest_hops);
  residual.demands = la::tabulate<Entry>(
      executor, open.size(),
      [demand, place = open.view()] LACUT_BODY(Index i) { return demand[place[i]]; });
}

}  // namespace lacut::solver
