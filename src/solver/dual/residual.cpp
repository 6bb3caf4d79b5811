#include "solver/dual/residual.hpp"

#include <atomic>
#include <numeric>

#include "cpu/buckets.hpp"
#include "cpu/workspace.hpp"
#include "solver/parallel/components.hpp"

namespace lacut::solver {
namespace {

using la::cpu::Chunk;
using la::cpu::Chunking;
using la::cpu::resize_on_huge_pages;

/// What a row holds, and after a scan, where that starts. Edges and demands belong to their
/// smaller node.
struct RowCounts {
  Index arcs = 0;
  Index edges = 0;
  Index demands = 0;

  RowCounts operator+(const RowCounts& other) const {
    return {arcs + other.arcs, edges + other.edges, demands + other.demands};
  }
};

std::vector<RowCounts> row_starts(const la::cpu::Team& team, const Matrix& a, Cost least) {
  std::vector<RowCounts> rows(a.rows() + 1);
  team.run(Chunking(a.row_range()), [&](const Chunk& chunk) {
    for (Index u = chunk.begin; u < chunk.end; ++u) {
      RowCounts row;
      for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
        const int is_upper = int{a.columns[e] > u};
        const int attracts = int{a.values[e] >= least};
        row = row + RowCounts{attracts, attracts & is_upper, int{a.values[e] <= -least} & is_upper};
      }
      rows[u] = row;
    }
  });
  std::exclusive_scan(rows.begin(), rows.end(), rows.begin(), RowCounts{});
  return rows;
}

/// The upper part of a row, by falling cost.
void sort_upper_row(const Matrix& a, Index u, Cost least,
                    std::vector<std::pair<Cost, Index>>& row) {
  row.clear();
  for (Index e = a.offsets[u]; e < a.offsets[u + 1]; ++e) {
    if (la::all_of(a.columns[e] > u, std::fabs(a.values[e]) >= least)) {
      row.emplace_back(a.values[e], a.columns[e]);
    }
  }
  std::ranges::sort(row, std::greater{});
}

}  // namespace

// A search follows the arcs in order, so that order must be neither the back end's nor the
// threads'. A node's arcs ascend by their edges: first those from smaller nodes, then its own.
Residual::Residual(const la::cpu::Team& team, const Matrix& a, Cost least_cost,
                   const std::function<bool()>& should_stop)
    : least(least_cost), first_arc(a.rows() + 1) {
  const std::vector<RowCounts> starts = row_starts(team, a, least);
  if (should_stop()) return;
  std::ranges::transform(starts, first_arc.begin(), &RowCounts::arcs);
  resize_on_huge_pages(arcs, starts.back().arcs);
  resize_on_huge_pages(capacity, starts.back().edges);
  resize_on_huge_pages(demands, starts.back().demands);

  std::vector<Index> next_arc = first_arc;
  team.run(Chunking(a.row_range()), [&](const Chunk& chunk) {
    std::vector<std::pair<Cost, Index>> row;
    for (Index u = chunk.begin; u < chunk.end; ++u) {
      sort_upper_row(a, u, least, row);
      RowCounts next = starts[u];
      Index own_arc = starts[u + 1].arcs - (starts[u + 1].edges - next.edges);
      for (const auto& [cost, v] : row) {
        if (cost < 0) {
          demands[next.demands++] = {u, v, -cost};
          continue;
        }
        arcs[own_arc++] = {v, next.edges};
        arcs[std::atomic_ref(next_arc[v]).fetch_add(1, std::memory_order_relaxed)] = {u,
                                                                                      next.edges};
        capacity[next.edges++] = cost;
      }
    }
  });
  team.run(Chunking(a.row_range()), [&](const Chunk& chunk) {
    for (Index u = chunk.begin; u < chunk.end; ++u) {
      std::sort(arcs.data() + first_arc[u], arcs.data() + next_arc[u]);
    }
  });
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
