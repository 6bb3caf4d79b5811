// Passes over the edge list as it was given, before any rounding.
#pragma once

#include <bit>

#include "solver/bookkeeping.hpp"
#include "solver/limits.hpp"
#include "solver/primal/components.hpp"

namespace lacut::solver {

/// A sum with twice a double's precision, so that the order of its terms does not show.
struct PreciseSum {
  double high = 0;
  double low = 0;

  /// Knuth's two-sum.
  LACUT_PORTABLE PreciseSum operator+(const PreciseSum& other) const {
    const double sum = high + other.high;
    const double taken = sum - high;
    const double error = (high - (sum - taken)) + (other.high - taken);
    return {sum, low + (other.low + error)};
  }
  double value() const { return high + low; }
};

/// The cost of an edge if it counts towards objectives, and otherwise 0.
LACUT_PORTABLE inline double finite_cost(const Edges& edges, Index e) {
  const bool counts =
      edges.rows[e] != edges.columns[e] && std::fabs(edges.values[e]) < la::kInfinity;
  return counts ? edges.values[e] : 0;
}

struct MergeSurveys {
  LACUT_PORTABLE Survey operator()(Survey all, const Survey& more) const {
    for (std::size_t word = 0; word < all.bands.size(); ++word) all.bands[word] |= more.bands[word];
    all.self_loops += more.self_loops;
    all.must_links += more.must_links;
    all.cannot_links += more.cannot_links;
    all.fractions += more.fractions;
    all.invalid += more.invalid;
    return all;
  }
};

LACUT_PORTABLE inline void survey_edge(const Edges& edges, Index e, Survey& survey) {
  constexpr unsigned kMantissaBits = 52;
  const Index u = edges.rows[e];
  const Index v = edges.columns[e];
  const double size = std::fabs(edges.values[e]);
  const bool is_cost = size <= kLargestCost || size == la::kInfinity;
  if (std::min(u, v) < 0 || std::max(u, v) >= edges.dimension || !is_cost) {
    ++survey.invalid;
  } else if (u == v) {
    ++survey.self_loops;
  } else if (size == la::kInfinity) {
    ++(edges.values[e] > 0 ? survey.must_links : survey.cannot_links);
  } else if (size > 0) {
    const auto band =
        (std::bit_cast<std::uint64_t>(size) >> kMantissaBits) / Survey::kExponentsPerBand;
    const std::uint64_t bit = std::uint64_t{1} << (band % 64);
    if ((survey.bands[band / 64] & bit) == 0) survey.bands[band / 64] |= bit;
    constexpr double kNoFractions = 0x1p52;
    survey.fractions += size < kNoFractions && (size + kNoFractions) - kNoFractions != size ? 1 : 0;
  }
}

template <class Executor>
Survey survey(Executor& executor, const Edges& edges) {
  constexpr Index kGroup = 64;  // edges to a term, since a Survey is dear to merge
  const la::Range groups((edges.count + kGroup - 1) / kGroup, edges.count);
  return executor.reduce(
      groups, Survey{},
      [=] LACUT_PORTABLE(Index group) {
        Survey found;
        const Index end = std::min(edges.count, (group + 1) * kGroup);
        for (Index e = group * kGroup; e < end; ++e) survey_edge(edges, e, found);
        return found;
      },
      MergeSurveys{});
}

struct PreciseMagnitudes {
  PreciseSum total;
  double least = la::kInfinity;
  Index count = 0;

  LACUT_PORTABLE PreciseMagnitudes operator+(const PreciseMagnitudes& other) const {
    return {total + other.total, std::min(least, other.least), count + other.count};
  }
};

template <class Executor>
Magnitudes magnitudes(Executor& executor, const Edges& edges, double from, double below) {
  const auto all = la::sum<PreciseMagnitudes>(executor, edges.count, [=] LACUT_PORTABLE(Index e) {
    const double size = std::fabs(finite_cost(edges, e));
    return size >= from && size < below ? PreciseMagnitudes{{size}, size, int{size > 0}}
                                        : PreciseMagnitudes{};
  });
  return {all.total.value(), all.least, all.count};
}

template <class Executor>
double rounding_loss(Executor& executor, const Edges& edges, const la::Grid& grid, double scale) {
  const double step = 1 / scale;
  const auto twice = la::sum<PreciseSum>(executor, edges.count, [=] LACUT_PORTABLE(Index e) {
    const double cost = finite_cost(edges, e);
    const double difference = cost - grid.round(cost) * step;
    return PreciseSum{difference - std::fabs(difference)};
  });
  return twice.value() / 2;
}

template <class Executor>
double objective(Executor& executor, const Edges& edges, const Partition& k) {
  const Index* label = k.labels.data();
  const auto cut = la::sum<PreciseSum>(executor, edges.count, [=] LACUT_PORTABLE(Index e) {
    const int is_cut = int{label[edges.rows[e]] != label[edges.columns[e]]};
    return PreciseSum{finite_cost(edges, e) * is_cut};
  });
  return cut.value();
}

template <class Executor>
Cost rounded_objective(Executor& executor, const Edges& edges, const la::Grid& grid,
                       const Partition& k) {
  const Index* label = k.labels.data();
  return la::sum<Cost>(executor, edges.count, [=] LACUT_PORTABLE(Index e) {
    return label[edges.rows[e]] != label[edges.columns[e]] ? grid.round(finite_cost(edges, e)) : 0;
  });
}

template <class Executor>
Partition must_link_groups(Executor& executor, const Edges& edges) {
  return components(executor, edges.dimension, edges.count,
                    [=] LACUT_PORTABLE(Index e, DisjointSets sets) {
                      if (edges.values[e] == la::kInfinity)
                        sets.unite(edges.rows[e], edges.columns[e]);
                    });
}

template <class Executor>
Index broken_constraint(Executor& executor, const Edges& edges, const Partition& k) {
  const Index* label = k.labels.data();
  const Index first = executor.reduce(
      edges.count, la::kMaxIndex,
      [=] LACUT_PORTABLE(Index e) {
        const Index u = edges.rows[e];
        const Index v = edges.columns[e];
        const double forbidden = label[u] == label[v] ? kCannotLink : la::kInfinity;
        return u != v && edges.values[e] == forbidden ? e : la::kMaxIndex;
      },
      la::Minimum{});
  return first < la::kMaxIndex ? first : kNone;
}

}  // namespace lacut::solver
