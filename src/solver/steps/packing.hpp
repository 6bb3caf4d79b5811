// Conflicted cycles of any length: batches of shortest paths in A⁺ between the ends of A⁻.
#pragma once

#include "solver/steps/claims.hpp"
#include "solver/steps/packed_triangles.hpp"
#include "solver/steps/residual.hpp"

namespace lacut::solver {

template <class Executor>
class ParallelPacking final : public PackingSteps {
 public:
  explicit ParallelPacking(Machine<Executor> machine)
      : machine_(machine), executor_(machine.executor) {}

  Residual residual_of(const Matrix& a, const Partition& clustering, Cost least) override {
    Residual residual;
    residual.least = least;
    residual.attraction = sorted_entries_from(executor_, a, least);
    residual.demands = demands_of(executor_, a, least);
    residual.fewest_hops = la::filled(executor_, residual.demands.size(), Index{kFewestHops});
    residual.clusters = clustering.labels.copy_to(executor_.memory());
    return residual;
  }

  Index prune(Residual& residual) override {
    if (residual.triangle_count > 0) {
      residual.claims = {};
      residual.attraction = sorted_entries_from(executor_, residual.attraction, residual.least);
    }
    residual.hops_to_exit =
        hops_to_exits(executor_, residual.attraction, std::as_const(residual).clusters.view());
    prune_demands(executor_, residual);
    return residual.demands.size();
  }

  Array<Index> next_batch(const Residual& residual, const BatchRule& rule) override {
    return executor_.indices_where(
        residual.demands.size(), [rule, fewest = residual.fewest_hops.view()] LACUT_BODY(Index i) {
          return la::all_of(fewest[i] <= rule.most_hops, turn_of(i) < rule.share);
        });
  }

  la::Paths find_paths(const Residual& residual, const Array<Index>& batch,
                       const BatchRule& rule) override {
    const auto ends_of = [demand = residual.demands.view(),
                          number = batch.view()] LACUT_BODY(Index i) {
      return la::Position{demand[number[i]].row, demand[number[i]].column};
    };
    return machine_.products.shortest_paths(
        residual.attraction, la::tabulate<la::Position>(executor_, batch.size(), ends_of),
        {rule.most_hops, {residual.clusters.data(), residual.hops_to_exit.data(), rule.confines}},
        machine_.stop.is_due);
  }

  Packed pack_paths(Residual& residual, const Array<Index>& batch, const la::Paths& paths,
                    const BatchRule& rule) override {
    const Array<Cost> amounts = claim_edges(executor_, residual, batch, paths);
    append_triangles(executor_, paths, amounts, residual);
    const auto settle = [rule, least = residual.least, number = batch.view(),
                         amount = amounts.view(), start = paths.starts.view(),
                         is_hopeless = paths.is_hopeless.view(), demands = residual.demands.view(),
                         fewest_hops = residual.fewest_hops.view()] LACUT_BODY(Index path) {
      const bool has_path = start[path] < start[path + 1];
      Cost& left = demands[number[path]].value;
      left -= amount[path];
      const bool is_closed = left < least || is_hopeless[path] != 0;
      if (!has_path) fewest_hops[number[path]] = rule.most_hops + 1;
      if (is_closed) fewest_hops[number[path]] = la::kMaxIndex;
      return Packed{amount[path], has_path && amount[path] == 0, has_path && !is_closed, is_closed};
    };
    return la::sum<Packed>(executor_, batch.size(), settle);
  }

  Triangles merge_triangles(const Residual& residual, const Triangles& kept) override {
    return summed_triangles(executor_, residual, kept);
  }

 private:
  Machine<Executor> machine_;
  Executor& executor_;
};

}  // namespace lacut::solver
