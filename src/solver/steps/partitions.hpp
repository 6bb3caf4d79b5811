// Products and renumberings of partitions.
#pragma once

#include "solver/interfaces/partitions.hpp"
#include "solver/steps/components.hpp"

namespace lacut::solver {

/// The smallest node of each cluster.
template <class Executor>
Array<Index> first_members(Executor& executor, const Partition& k) {
  Array<Index> members = la::filled(executor, k.clusters, la::kMaxIndex);
  executor.for_each(k.nodes(),
                    [first = members.view(), label = k.labels.view()] LACUT_BODY(Index v) {
                      la::atomic_keep_best(&first[label[v]], v, std::less<Index>{});
                    });
  return members;
}

template <class Executor>
class ParallelPartitions final : public PartitionSteps {
 public:
  explicit ParallelPartitions(Machine<Executor> machine) : executor_(machine.executor) {}

  Partition singletons(Index nodes) override { return {la::sequence(executor_, nodes), nodes}; }

  Partition one_cluster(Index nodes) override {
    return {la::filled<Index>(executor_, nodes, 0), 1};
  }

  Partition compose(const Partition& first, const Partition& second) override {
    const auto through_both = [inner = first.labels.view(),
                               outer = second.labels.view()] LACUT_BODY(Index v) {
      return outer[inner[v]];
    };
    return {la::tabulate<Index>(executor_, first.nodes(), through_both), second.clusters};
  }

  Partition renumber(const Partition& k) override {
    const Array<Index> members = first_members(executor_, k);
    return number_by_leader(executor_, k.nodes(),
                            [first = members.view(), label = k.labels.view()] LACUT_BODY(Index v) {
                              return first[label[v]];
                            });
  }

  Partition coarsen(const Partition& clustering, const Partition& k) override {
    return compose({first_members(executor_, k), k.nodes()}, clustering);
  }

  Partition extend(const Array<Index>& nodes, Index count, const Partition& k) override {
    const Array<Index> members = first_members(executor_, k);
    Array<Index> leaders = la::sequence(executor_, count);
    const View<Index> leader = leaders.view();
    executor_.for_each(nodes.size(), [leader, first = members.view(), label = k.labels.view(),
                                      node = nodes.view()] LACUT_BODY(Index i) {
      leader[node[i]] = node[first[label[i]]];
    });
    return number_by_leader(executor_, count, [leader] LACUT_BODY(Index v) { return leader[v]; });
  }

  Partition name_by_hubs(const Matrix& matrix, const Partition& k) override {
    Array<Index> hubs = first_members(executor_, k);
    executor_.for_each(k.nodes(), [a = matrix.view(), hub = hubs.view(),
                                   label = k.labels.view()] LACUT_BODY(Index v) {
      la::atomic_keep_best(&hub[label[v]], v, [&](Index one, Index other) {
        return a.length(one) != a.length(other) ? a.length(one) > a.length(other) : one < other;
      });
    });
    return compose(k, {std::move(hubs), k.nodes()});
  }

  Partition agreement(const Matrix& a, const Partition& first, const Partition& second) override {
    Components groups(executor_, a.rows());
    executor_.for_each_entry(a, [one = first.labels.view(), other = second.labels.view(),
                                 sets = groups.sets()] LACUT_BODY(const Entry& e) {
      const Index u = e.row;
      const Index v = e.column;
      if (v < u && one[u] == one[v] && other[u] == other[v]) sets.unite(u, v);
    });
    return groups.partition();
  }

 private:
  Executor& executor_;
};

}  // namespace lacut::solver
