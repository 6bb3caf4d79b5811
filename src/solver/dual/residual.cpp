#include "solver/dual/residual.hpp"

#include <numeric>

#include "cpu/workspace.hpp"
#include "solver/primal/components.hpp"

namespace lacut::solver {

using la::cpu::reserve_on_huge_pages;

Residual::Residual(const Matrix& a, Cost least_cost, const std::function<bool()>& should_stop)
    : least(least_cost), first_arc(a.rows() + 1) {
  for (Index u = 0; u < a.rows(); ++u) {
    Index attractive = 0;
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) attractive += int{a.values[e] >= least};
    first_arc[u + 1] = first_arc[u] + attractive;
  }
  reserve_on_huge_pages(arcs, first_arc.back());
  reserve_on_huge_pages(capacity, first_arc.back() / 2);
  reserve_on_huge_pages(demands, (a.entries() - first_arc.back()) / 2);
  arcs.resize(first_arc.back());
  std::vector<Index> next = first_arc;
  std::vector<std::pair<Cost, Index>> row;
  for (Index u = 0; u < a.rows(); ++u) {
    constexpr Index kRowsPerPoll = 1 << 16;
    if (u % kRowsPerPoll == 0 && should_stop()) {
      std::ranges::fill(first_arc, 0);
      demands.clear();
      return;
    }
    row.clear();
    for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
      if (la::all_of(a.columns[e] > u, std::fabs(a.values[e]) >= least)) {
        row.emplace_back(a.values[e], a.columns[e]);
      }
    }
    // A search follows the arcs in order, so that order must not be the back end's.
    std::ranges::sort(row, std::greater{});
    for (const auto& [cost, v] : row) {
      if (cost < 0) {
        demands.push_back({u, v, -cost});
        continue;
      }
      const auto edge = static_cast<Index>(capacity.size());
      arcs[next[u]++] = {v, edge};
      arcs[next[v]++] = {u, edge};
      capacity.push_back(cost);
    }
  }
}

void Residual::prune() {
  std::vector<Index> parents(nodes());
  std::iota(parents.begin(), parents.end(), 0);
  const DisjointSets sets{parents.data()};
  Index kept = 0;
  for (Index u = 0, arc = 0; u < nodes(); ++u) {
    for (; arc < first_arc[u + 1]; ++arc) {
      if (capacity[arcs[arc].edge] < least) continue;
      if (arcs[arc].head < u) sets.unite(u, arcs[arc].head);
      arcs[kept++] = arcs[arc];
    }
    first_arc[u + 1] = kept;
  }
  arcs.resize(kept);
  std::erase_if(demands, [&](const Demand& demand) {
    return demand.amount < least || sets.find(demand.u) != sets.find(demand.v);
  });
}

}  // namespace lacut::solver
