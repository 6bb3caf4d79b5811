// The search for conflicted cycles, and message passing on their triangles.
#pragma once

#include "solver/steps/components.hpp"
#include "solver/steps/cycles.hpp"
#include "solver/steps/messages.hpp"

namespace lacut::solver {

template <class Executor>
class ParallelDual final : public DualSteps {
 public:
  explicit ParallelDual(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  Index affordable_neighbours(const Matrix& a, double most_work) override {
    using Work = Totals<kThinnings.size()>;
    Array<Index> degrees(executor_.memory(), a.rows());
    const View<Index> degree = degrees.view();
    executor_.reduce_rows_simd(
        a, Index{0}, [] LACUT_BODY(const Entry& e) { return int{e.value > 0}; }, la::Plus{},
        [degree] LACUT_BODY(Index u, Index count) { degree[u] = count; });
    const auto work =
        la::sum<Work>(executor_, a.rows(), [degree, thinnings = kThinnings] LACUT_BODY(Index u) {
          Work own;
          for (std::size_t i = 0; i < thinnings.size(); ++i) {
            const double followed = std::min(degree[u], thinnings[i]);
            own.under[i] = followed * followed;
          }
          return own;
        });
    std::size_t place = kThinnings.size() - 1;
    while (place > 0 && work.under[place] > most_work) --place;
    return kThinnings[place];
  }

  Matrix count_conflicts(const Matrix& a, const CycleRule& rule) override {
    const la::WidthMatrix s = strongest_attractions(executor_, a, rule);
    const Array<la::MaskEntry> mask = repulsive_edges(executor_, a, s, rule.seed);
    const Array<double> counts = machine_.products.count_walks(s, mask, rule.longest - 1);
    Array<Entry> reached = executor_.template collect<Entry>(
        mask.size(), [edge = mask.view(), count = counts.view()] LACUT_BODY(Index i) {
          return keep_if(count[i] > 0, Entry{edge[i].row, edge[i].column, count[i]});
        });
    return symmetric_matrix(machine_, a.rows(), std::move(reached), la::Grid::identity());
  }

  Triangles separate(const Matrix& a, const CycleRule& rule, const Triangles& kept) override {
    Array<la::Walk> cycles = conflicted_cycles(machine_, a, rule);
    if (cycles.empty()) return kept.copy_to(executor_.memory());
    return with_multipliers(
        executor_,
        distinct_triangles(executor_, std::move(cycles), rule.longest, kept.corners, a.rows()),
        kept);
  }

  Cost pass_messages(Matrix& a, Triangles& triangles, const MessageRule& rule) override {
    if (triangles.size() == 0) return 0;
    Incidence b = incidence_of(executor_, triangles, a.rows());
    const Array<la::EntryPair> places = find_entries(executor_, a, b.ends);
    Array<Cost> costs = original_costs(executor_, a, b, places, triangles, rule.is_reparametrised);
    const View<const Cost> original = std::as_const(costs).view();
    {
      Array<Cost> shares(executor_.memory(), b.edges());
      for (int i = 0; i < rule.iterations && !machine_.stop.is_due(); ++i) {
        iterate(executor_, b, original, shares.view(), triangles);
      }
    }
    Cost bound = triangles_bound(executor_, b, original, triangles);
    bound += reparametrise(executor_, b, triangles, rule.damping, costs.view());
    b = {.ends = std::move(b.ends), .edge_of_side = {}, .first_side = {}, .sides = {}};
    store_costs(machine_, b.ends, places, std::as_const(costs).view(), a);
    return bound;
  }

  Triangles scale_multipliers(const Triangles& triangles, double share) override {
    const auto scaled = [share, cost = triangles.costs.view()] LACUT_BODY(Index side) {
      return std::trunc(share * cost[side]);
    };
    return {triangles.corners.clone(),
            la::tabulate<Cost>(executor_, triangles.costs.size(), scaled)};
  }

  Cost bound_by_components(const Matrix& a, const Matrix& reparametrised,
                           const Triangles& triangles, Cost unit) override {
    if (sum_entries(executor_, a, [] LACUT_BODY(Cost cost) { return cost == kCannotLink; }).count >
        0)
      return kCannotLink;
    const Partition components = attractive_components(executor_, a);
    Array<Cost> parts(executor_.memory(), a.rows());
    const View<Cost> part = parts.view();
    executor_.reduce_rows(
        reparametrised, 0.0,
        [] LACUT_BODY(const Entry& e) { return la::select(IsUpperRepulsive{}(e), e.value, 0.0); },
        la::Plus{}, [part] LACUT_BODY(Index u, Cost total) { part[u] = total; });
    const Index count = triangles.size();
    const auto term = [part, count, nodes = a.rows(), label = components.labels.view(),
                       corners = triangles.corners.view(),
                       cost = triangles.costs.view()] LACUT_BODY(Index i) {
      if (i < nodes) return Entry{label[i], 0, part[i]};
      const Index t = i - nodes;
      return Entry{label[corners[t].row], 0,
                   triangle_minimum(cost[t], cost[count + t], cost[2 * count + t])};
    };
    const Array<std::int64_t> bounds = sums_by_row(
        executor_, components.clusters, la::checked_index(std::int64_t{a.rows()} + count), term);
    return la::sum<Cost>(executor_, bounds.size(),
                         [unit, bound = bounds.view()] LACUT_BODY(Index i) {
                           return std::ceil(static_cast<Cost>(bound[i]) / unit) * unit;
                         });
  }

  Cost repulsion(const Matrix& a) override {
    const auto is_finite_repulsion = [] LACUT_BODY(Cost cost) {
      return la::all_of(kCannotLink < cost, cost < 0);
    };
    return sum_entries(executor_, a, is_finite_repulsion).sum / 2;
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
