// Passes over the edge list as it was given, before any rounding.
#pragma once

#include "graph/limits.hpp"
#include "lacut/la/precise_sum.hpp"
#include "solver/interfaces/input.hpp"
#include "solver/steps/components.hpp"

namespace lacut::solver {

/// The cost of an edge if it counts towards objectives, and otherwise 0.
LACUT_PORTABLE inline double finite_cost(const Entry& edge) {
  return edge.row != edge.column && std::fabs(edge.value) < la::kInfinity ? edge.value : 0;
}

/// The rounded cost of an edge if it counts towards the rounded objective, and otherwise 0.
LACUT_PORTABLE inline Cost rounded_cost(const Entry& edge, const la::Grid& grid) {
  return edge.row != edge.column && !grid.is_constraint(edge.value) ? grid.round(edge.value) : 0;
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
  const auto [u, v, cost] = edges[e];
  const double size = std::fabs(cost);
  const bool is_cost = size <= kLargestCost || size == la::kInfinity;
  if (std::min(u, v) < 0 || std::max(u, v) >= edges.dimension || !is_cost) {
    ++survey.invalid;
  } else if (u == v) {
    ++survey.self_loops;
  } else if (size == la::kInfinity) {
    ++(cost > 0 ? survey.must_links : survey.cannot_links);
  } else if (size > 0) {
    const auto band =
        (std::bit_cast<std::uint64_t>(size) >> kMantissaBits) / Survey::kExponentsPerBand;
    const std::uint64_t bit = std::uint64_t{1} << (band % 64);
    if ((survey.bands[band / 64] & bit) == 0) survey.bands[band / 64] |= bit;
    constexpr double kNoFractions = 0x1p52;
    survey.fractions += size < kNoFractions && (size + kNoFractions) - kNoFractions != size ? 1 : 0;
  }
}

struct PreciseMagnitudes {
  la::PreciseSum total;
  double least = la::kInfinity;
  Index count = 0;

  LACUT_PORTABLE PreciseMagnitudes operator+(const PreciseMagnitudes& other) const {
    return {total + other.total, std::min(least, other.least), count + other.count};
  }
};

template <class Executor>
class ParallelInput final : public InputSteps {
 public:
  explicit ParallelInput(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  Survey survey(const Edges& edges) override {
    constexpr Index kGroup = 64;  // edges to a term, since a Survey is dear to merge
    const la::Range groups((edges.count + kGroup - 1) / kGroup, edges.count);
    const auto of_group = [edges] LACUT_BODY(Index group) {
      Survey found;
      const Index end = std::min(edges.count, (group + 1) * kGroup);
      for (Index e = group * kGroup; e < end; ++e) survey_edge(edges, e, found);
      return found;
    };
    return executor_.reduce(groups, Survey{}, of_group, MergeSurveys{});
  }

  Magnitudes magnitudes(const Edges& edges, double from, double below) override {
    const auto all = la::sum<PreciseMagnitudes>(executor_, edges.count, [=] LACUT_BODY(Index e) {
      const double size = std::fabs(finite_cost(edges[e]));
      return size > 0 && size >= from && size < below ? PreciseMagnitudes{{size}, size, 1}
                                                      : PreciseMagnitudes{};
    });
    return {all.total.value(), all.least, all.count};
  }

  double rounding_loss(const Edges& edges, const la::Grid& grid) override {
    const double step = 1 / grid.scale;
    const auto twice = la::sum<la::PreciseSum>(executor_, edges.count, [=] LACUT_BODY(Index e) {
      const double difference = finite_cost(edges[e]) - rounded_cost(edges[e], grid) * step;
      return la::PreciseSum{difference - std::fabs(difference)};
    });
    return twice.value() / 2;
  }

  double objective(const Edges& edges, const Partition& k) override {
    const auto paid = [edges, label = k.labels.view()] LACUT_BODY(Index e) {
      const Entry edge = edges[e];
      return la::PreciseSum{finite_cost(edge) * int{label[edge.row] != label[edge.column]}};
    };
    return la::sum<la::PreciseSum>(executor_, edges.count, paid).value();
  }

  double objective_change(const Edges& edges, const Partition& from, const Partition& to) override {
    const auto change = [edges, before = from.labels.view(),
                         after = to.labels.view()] LACUT_BODY(Index e) {
      const auto [u, v, cost] = edges[e];
      return la::PreciseSum{finite_cost(edges[e]) *
                            (int{after[u] != after[v]} - int{before[u] != before[v]})};
    };
    return la::sum<la::PreciseSum>(executor_, edges.count, change).value();
  }

  Cost rounded_objective(const Edges& edges, const la::Grid& grid, const Partition& k) override {
    return la::sum<Cost>(executor_, edges.count, [=, label = k.labels.view()] LACUT_BODY(Index e) {
      const Entry edge = edges[e];
      return label[edge.row] != label[edge.column] ? rounded_cost(edge, grid) : 0;
    });
  }

  Partition must_link_groups(const Edges& edges, double constraints_from) override {
    Components groups(executor_, edges.dimension);
    executor_.for_each(edges.count, [=, sets = groups.sets()] LACUT_BODY(Index e) {
      if (edges[e].value >= constraints_from) sets.unite(edges[e].row, edges[e].column);
    });
    return groups.partition();
  }

  Index broken_constraint(const Edges& edges, double constraints_from,
                          const Partition& k) override {
    const auto if_broken = [=, label = k.labels.view()] LACUT_BODY(Index e) {
      const auto [u, v, cost] = edges[e];
      const double against = label[u] == label[v] ? -cost : cost;
      return u != v && against >= constraints_from ? e : la::kMaxIndex;
    };
    const Index first = executor_.reduce(edges.count, la::kMaxIndex, if_broken, la::Minimum{});
    return first < la::kMaxIndex ? first : kNone;
  }

  Matrix assemble(const Edges& edges, const la::Grid& grid) override {
    return machine_.products.symmetrize(edges, grid);
  }

  Matrix assemble_contracted(const Edges& edges, const la::Grid& grid,
                             const Partition& k) override {
    Array<Entry> cut = executor_.template collect<Entry>(
        edges.count, [edges, label = k.labels.view()] LACUT_BODY(Index e) {
          const Entry between{label[edges[e].row], label[edges[e].column], edges[e].value};
          return keep_if(between.row != between.column, between);
        });
    return symmetric_matrix(machine_, k.clusters, std::move(cut), grid);
  }

  Partition connected_parts(const Edges& edges, const Partition& k) override {
    Components parts(executor_, k.nodes());
    executor_.for_each(edges.count,
                       [edges, label = k.labels.view(), sets = parts.sets()] LACUT_BODY(Index e) {
                         const Entry edge = edges[e];
                         if (label[edge.row] == label[edge.column])
                           sets.unite(edge.row, edge.column);
                       });
    return parts.partition();
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
