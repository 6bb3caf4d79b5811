// Which cycles a search keeps, so that its triangles stay within the budget.
#pragma once

#include "solver/interfaces/dual.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

/// A repulsive edge that some attractive walk closes.
struct Conflict {
  la::MaskEntry edge;
  Index most_triangles;  ///< in one of its cycles
  double walks;

  LACUT_PORTABLE double kept_under(Index quota) const { return std::min<double>(walks, quota); }
};

/// A sum under each of several limits.
template <std::size_t Limits>
struct Totals {
  std::array<double, Limits> under{};

  LACUT_PORTABLE Totals operator+(Totals other) const {
    for (std::size_t i = 0; i < under.size(); ++i) other.under[i] += under[i];
    return other;
  }
};

/// The most triangles that each of kQuotas can give.
using TriangleCounts = Totals<kQuotas.size()>;

struct Allowance {
  Index quota;  ///< cycles for each edge
  double triangles;
  bool is_exceeded;  ///< even with one cycle for each edge
};

/// A has at least `least_repulsive` repulsive edges.
template <class Executor>
Allowance allowance_for(Executor& executor, const Matrix& a, const Array<Conflict>& conflicts,
                        Index least_repulsive, const CycleRule& rule) {
  const auto counts = la::sum<TriangleCounts>(
      executor, conflicts.size(),
      [quotas = kQuotas, conflict = conflicts.view()] LACUT_BODY(Index i) {
        TriangleCounts own;
        for (std::size_t q = 0; q < quotas.size(); ++q) {
          own.under[q] = conflict[i].kept_under(quotas[q]) * conflict[i].most_triangles;
        }
        return own;
      });
  auto place = std::ranges::find(kQuotas, rule.most_per_edge) - kQuotas.begin();
  double budget = la::kInfinity;
  if (rule.budget > 0 && counts.under[place] > rule.budget * least_repulsive) {
    const double repulsive =
        sum_entries(executor, a, [] LACUT_BODY(Cost cost) { return cost < 0; }).count / 2;
    budget = std::max<double>(std::ceil(rule.budget * repulsive), kTrianglesAlwaysAllowed);
  }
  while (place > 0 && counts.under[place] > budget) --place;
  constexpr double kSides = 3;
  la::checked_index(static_cast<std::int64_t>(kSides * counts.under[place]));
  return {kQuotas[place], budget, counts.under[place] > budget};
}

/// A cycle's width in two halves, since sorts take indices.
struct CycleByWidth {
  static constexpr Index kBound = 1 << 16;

  Index row;
  Index low;
  Index triangles;

  LACUT_PORTABLE la::Width width() const { return static_cast<la::Width>(row) * kBound + low; }
  LACUT_PORTABLE std::array<Index, 2> sort_key() const { return {row, low}; }
  LACUT_PORTABLE bool operator<(const CycleByWidth& other) const { return width() < other.width(); }
};

/// Of one cycle for each edge, empties the narrowest and all that tie with them, until the rest
/// fit.
template <class Executor>
void drop_narrowest(Executor& executor, const Array<la::MaskEntry>& mask, double budget,
                    Array<la::Walk>& walks) {
  const Index count = walks.size();
  const View<la::Walk> walk = walks.view();
  const auto width_of = [walk, edge = mask.view()] LACUT_BODY(Index i) {
    return std::min(walk[i].width, edge[i].width);
  };
  const auto ascending = executor.template sort_by_row<CycleByWidth>(
      count, CycleByWidth::kBound, [=] LACUT_BODY(Index i) {
        const la::Width width = width_of(i);
        return CycleByWidth{static_cast<Index>(width / CycleByWidth::kBound),
                            static_cast<Index>(width % CycleByWidth::kBound),
                            width > 0 ? walk[i].hops() - 1 : 0};
      });
  const View<const CycleByWidth> cycle = ascending.view();
  const Array<Index> sums =
      executor.starts_of(count, [cycle] LACUT_BODY(Index i) { return cycle[i].triangles; });
  const auto if_beyond_budget = [=, before = sums.view()] LACUT_BODY(Index i) {
    return before[count] - before[i] > budget ? cycle[i].width() : 0;
  };
  const la::Width too_narrow =
      executor.reduce(count, la::Width{0}, if_beyond_budget, la::Maximum{});
  executor.for_each(count, [=] LACUT_BODY(Index i) {
    if (width_of(i) <= too_narrow) walk[i].width = 0;
  });
}

}  // namespace lacut::solver
