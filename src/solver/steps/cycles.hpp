// Conflicted cycles by masked products, as in Algorithm 5: W⟨A⁻⟩ = (A⁺)ʰ over (plus, times) counts
// the attractive walks that close each repulsive edge, and the counts place their enumeration.
//
// A⁺ is thinned to S, each node's strongest edges, which bounds the work on hubs.
#pragma once

#include "solver/steps/cycle_budget.hpp"

namespace lacut::solver {

template <class Executor>
la::WidthMatrix strongest_attractions(Executor& executor, const Matrix& a, const CycleRule& rule) {
  return widest_entries(executor, a, rule.neighbours > 0 ? rule.neighbours : la::kMaxIndex,
                        rule.seed);
}

/// The upper triangle of A⁻, without the edges at which no walk in S can start or end.
template <class Executor>
Array<la::MaskEntry> repulsive_edges(Executor& executor, const Matrix& a,
                                     const la::WidthMatrix& strongest, Seed seed) {
  if (strongest.entries() == 0) return {};
  return executor.template collect_entries<la::MaskEntry>(
      a, a.entries() / 2, IsUpperRepulsive{},
      [seed, s = strongest.view()] LACUT_BODY(const Entry& e) {
        return keep_if(la::all_of(s.length(e.row) != 0, s.length(e.column) != 0),
                       la::MaskEntry{e.row, e.column, la::width_of(e, seed)});
      });
}

template <class Executor>
Array<Conflict> find_conflicts(Machine<Executor> machine, const la::WidthMatrix& s,
                               const Array<la::MaskEntry>& mask, la::HopRange hops) {
  std::array<Array<double>, kLongestCycle> counts;
  std::array<View<double>, kLongestCycle> walks_of{};
  for (int h = hops.fewest; h <= hops.most; ++h) {
    counts[h] = machine.products.count_walks(s, mask, h);
    walks_of[h] = counts[h].view();
  }
  return machine.executor.template collect<Conflict>(
      mask.size(), [=, edge = mask.view()] LACUT_BODY(Index i) {
        Conflict conflict{edge[i], 0, 0};
        for (int h = hops.fewest; h <= hops.most; ++h) {
          conflict.walks += walks_of[h][i];
          conflict.most_triangles = la::select(walks_of[h][i] > 0, h - 1, conflict.most_triangles);
        }
        return keep_if(conflict.walks > 0, conflict);
      });
}

/// Each cycle as the walk from one end of its repulsive edge to the other. Some walks are empty.
template <class Executor>
Array<la::Walk> conflicted_cycles(Machine<Executor> machine, const Matrix& a,
                                  const CycleRule& rule) {
  Executor& executor = machine.executor;
  const la::HopRange hops{rule.shortest - 1, rule.longest - 1};
  const la::WidthMatrix s = strongest_attractions(executor, a, rule);
  Array<la::MaskEntry> mask = repulsive_edges(executor, a, s, rule.seed);
  if (machine.stop.cuts_short(a)) return {};
  const Array<Conflict> conflicts = find_conflicts(machine, s, mask, hops);
  if (conflicts.empty() || machine.stop.cuts_short(a)) return {};

  const Allowance allowance = allowance_for(executor, a, conflicts, mask.size(), rule);
  mask = Array<la::MaskEntry>(executor.memory(), conflicts.size());
  Array<Index> starts =
      executor.starts_of(conflicts.size(), [quota = allowance.quota, conflict = conflicts.view(),
                                            edge = mask.view()] LACUT_BODY(Index i) {
        edge[i] = conflict[i].edge;
        return static_cast<Index>(conflict[i].kept_under(quota));
      });
  Array<la::Walk> walks =
      list_walks(executor, s, mask, {std::move(starts), allowance.quota != la::kMaxIndex}, hops);
  if (allowance.is_exceeded) drop_narrowest(executor, mask, allowance.triangles, walks);
  return walks;
}

}  // namespace lacut::solver
