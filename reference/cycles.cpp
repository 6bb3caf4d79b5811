#include "reference/cycles.hpp"

namespace lacut::reference {
namespace {

using la::Width;
using solver::CycleRule;

/// S: the widths of the strongest entries in each row of A⁺.
Sparse strongest_attractions(const Matrix& a, const CycleRule& rule) {
  std::vector<Entry> entries;
  for (const std::vector<Edge>& edges : neighbours_of(a)) {
    std::vector<std::pair<Width, Index>> row;
    for (const auto& [u, v, cost] : edges) {
      if (cost > 0) row.emplace_back(la::width_of({u, v, cost}, rule.seed), v);
    }
    std::ranges::sort(row, std::greater{});
    if (rule.neighbours > 0 && std::ssize(row) > rule.neighbours) row.resize(rule.neighbours);
    for (const auto& [width, v] : row) entries.emplace_back(edges[0].u, v, width);
  }
  return make_sparse(a.rows(), a.rows(), entries);
}

std::vector<Edge> repulsive_edges(const Matrix& a) {
  std::vector<Edge> edges = edges_of(a);
  std::erase_if(edges, [](const Edge& edge) { return edge.cost >= 0; });
  return edges;
}

/// W⟨A⁻⟩ = (A⁺)ʰ = L Rᵀ, with L = P^⌈h/2⌉ and R = P^⌊h/2⌋ for the pattern P of S. Eigen has no
/// masks, so U and V pick the two rows of each repulsive edge, a block of edges at a time.
std::vector<double> masked_power(const Sparse& S, std::span<const Edge> mask, int hops) {
  constexpr std::size_t kBlock = 4096;
  const Sparse P = S.cwiseSign();
  const auto rows_of_power = [&](std::span<const Edge> block, Index Edge::*end, int exponent) {
    std::vector<Entry> picks;
    for (const Edge& edge : block)
      picks.emplace_back(static_cast<Index>(picks.size()), edge.*end, 1);
    Sparse rows =
        make_sparse(static_cast<Index>(block.size()), static_cast<Index>(P.rows()), picks);
    for (int hop = 0; hop < exponent; ++hop) rows = rows * P;
    return rows;
  };
  std::vector<double> W;
  for (std::size_t first = 0; first < mask.size(); first += kBlock) {
    const std::span block = mask.subspan(first, std::min(kBlock, mask.size() - first));
    const Sparse UL = rows_of_power(block, &Edge::u, hops - hops / 2);
    const Sparse VR = rows_of_power(block, &Edge::v, hops / 2);
    for (Index i = 0; i < std::ssize(block); ++i) W.push_back(UL.row(i).dot(VR.row(i)));
  }
  return W;
}

/// A cycle u, left, middle, right, v. Shorter ones lack `right`, or both.
struct Cycle {
  Width width;
  int hops;
  la::WalkKey key;
  Index u, left, middle, right, v;
};

struct FirstHop {
  Index to;  ///< kNone if none is taken
  double width;
};

std::vector<FirstHop> first_hops(const Sparse& S, Index node, bool takes_one) {
  if (!takes_one) return {{kNone, la::kInfinity}};
  std::vector<FirstHop> hops;
  for (Sparse::InnerIterator entry(S, node); entry; ++entry)
    hops.push_back({entry.index(), entry.value()});
  return hops;
}

/// The terms of one entry of W, but for those that repeat a node.
void add_cycles(const Sparse& S, const Edge& edge, int hops, solver::Seed seed,
                std::vector<Cycle>& cycles) {
  const auto [u, v, cost] = edge;
  const Width repulsion = la::width_of({u, v, cost}, seed);
  for (const FirstHop left : first_hops(S, u, hops >= 3)) {
    for (const FirstHop right : first_hops(S, v, hops == 4)) {
      if (left.to == right.to && hops == 4) continue;
      for (Sparse::InnerIterator inner(S, left.to != kNone ? left.to : u); inner; ++inner) {
        const Index middle = inner.index();
        const double closing = S.coeff(right.to != kNone ? right.to : v, middle);
        if (closing == 0 || middle == u || middle == v) continue;
        const auto width =
            static_cast<Width>(std::min({left.width, inner.value(), closing, right.width}));
        const la::WalkKey key = la::key_of({width, u, left.to, middle, right.to, v}, repulsion);
        cycles.push_back({std::min(width, repulsion), hops, key, u, left.to, middle, right.to, v});
      }
    }
  }
}

struct Conflict {
  double walks = 0;
  int most_triangles = 0;
  std::vector<Cycle> cycles;  ///< the widest first
};

/// One for each repulsive edge.
std::vector<Conflict> conflicts_of(const Matrix& a, const CycleRule& rule) {
  const Sparse S = strongest_attractions(a, rule);
  const std::vector<Edge> mask = repulsive_edges(a);
  std::vector<Conflict> conflicts(mask.size());
  for (int hops = rule.shortest - 1; hops < rule.longest; ++hops) {
    const std::vector<double> W = masked_power(S, mask, hops);
    for (std::size_t i = 0; i < mask.size(); ++i) {
      if (W[i] == 0) continue;
      conflicts[i].walks += W[i];
      conflicts[i].most_triangles = hops - 1;
      add_cycles(S, mask[i], hops, rule.seed, conflicts[i].cycles);
    }
  }
  for (Conflict& conflict : conflicts)
    std::ranges::sort(conflict.cycles, std::greater{}, &Cycle::key);
  return conflicts;
}

Index quota_within(const std::vector<Conflict>& conflicts, double budget, Index most) {
  Index best = 1;
  for (const Index quota : solver::kQuotas) {
    double triangles = 0;
    for (const Conflict& conflict : conflicts)
      triangles += std::min<double>(conflict.walks, quota) * conflict.most_triangles;
    if (triangles <= budget && quota <= most) best = quota;
  }
  return best;
}

/// Drops the narrowest cycles, and all that tie with them, until the triangles fit the budget.
void drop_narrowest(std::vector<Cycle>& cycles, double budget) {
  std::ranges::sort(cycles, std::greater{}, &Cycle::width);
  for (const Cycle& cycle : cycles) {
    budget -= cycle.hops - 1;
    if (budget >= 0) continue;
    std::erase_if(cycles,
                  [width = cycle.width](const Cycle& other) { return other.width <= width; });
    return;
  }
}

}  // namespace

std::vector<Edge> walk_counts(const Matrix& a, const CycleRule& rule) {
  std::vector<Edge> counts = repulsive_edges(a);
  const std::vector<double> W =
      masked_power(strongest_attractions(a, rule), counts, rule.longest - 1);
  for (std::size_t i = 0; i < counts.size(); ++i) counts[i].cost = W[i];
  std::erase_if(counts, [](const Edge& edge) { return edge.cost == 0; });
  return counts;
}

std::vector<solver::Triangle> triangles_of_cycles(const Matrix& a, const CycleRule& rule) {
  const std::vector<Conflict> conflicts = conflicts_of(a, rule);
  const double wanted = std::ceil(rule.budget * static_cast<double>(conflicts.size()));
  const double budget =
      rule.budget > 0 ? std::max<double>(wanted, solver::kTrianglesAlwaysAllowed) : la::kInfinity;
  const std::ptrdiff_t quota = quota_within(conflicts, budget, rule.most_per_edge);

  std::vector<Cycle> cycles;
  for (const Conflict& conflict : conflicts) {
    const la::WalkKey bar = quota < std::ssize(conflict.cycles) ? conflict.cycles[quota].key : 0;
    std::ranges::copy_if(conflict.cycles, std::back_inserter(cycles),
                         [&](const Cycle& cycle) { return cycle.key > bar; });
  }
  drop_narrowest(cycles, budget);

  std::vector<solver::Triangle> triangles;
  for (const Cycle& c : cycles) {
    triangles.push_back(solver::make_triangle(c.u, c.middle, c.v));
    if (c.left != kNone) triangles.push_back(solver::make_triangle(c.u, c.left, c.middle));
    if (c.right != kNone) triangles.push_back(solver::make_triangle(c.v, c.right, c.middle));
  }
  return triangles;
}

}  // namespace lacut::reference
