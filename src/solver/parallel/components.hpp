// Connected components by lock-free union-find. The smallest node of a set is its root, so the
// result does not depend on which thread came first.
#pragma once

#include "solver/parallel/machine.hpp"

namespace lacut::solver {

struct DisjointSets {
  Index* parent;

  LACUT_PORTABLE Index find(Index node) const {
    while (true) {
      const Index above = la::atomic_load(parent + node);
      const Index next = la::atomic_load(parent + above);
      if (next == above) return above;
      la::atomic_store(parent + node, next);  // path halving: any ancestor is a valid parent
      node = next;
    }
  }

  LACUT_PORTABLE void unite(Index u, Index v) const {
    for (u = find(u), v = find(v); u != v; u = find(u), v = find(v)) {
      const Index larger = std::max(u, v);
      if (la::compare_and_swap(parent + larger, larger, std::min(u, v)) == larger) return;
    }
  }
};

/// K from leader_of(v), the first node of v's cluster.
template <class Executor, class LeaderOf>
Partition number_by_leader(Executor& executor, Index nodes, LeaderOf leader_of) {
  Array<Index> labels(executor.memory(), nodes);
  const View<Index> label = labels.view();
  const Array<Index> numbers = executor.starts_of(nodes, [=] LACUT_BODY(Index v) {
    label[v] = leader_of(v);
    return int{label[v] == v};
  });
  executor.for_each(
      nodes, [label, number = numbers.view()] LACUT_BODY(Index v) { label[v] = number[label[v]]; });
  return {std::move(labels), numbers.read_last()};
}

/// Nodes that start alone, and that loop bodies unite through `sets()`.
template <class Executor>
class Components {
 public:
  Components(Executor& executor, Index nodes)
      : executor_(executor), parents_(la::sequence(executor, nodes)) {}

  DisjointSets sets() { return {parents_.data()}; }

  Partition partition() {
    return number_by_leader(executor_, parents_.size(),
                            [all = sets()] LACUT_BODY(Index v) { return all.find(v); });
  }

 private:
  Executor& executor_;
  Array<Index> parents_;
};

/// The components of A⁺.
template <class Executor>
Partition attractive_components(Executor& executor, const Matrix& a) {
  Components components(executor, a.rows());
  executor.for_each_entry(a, [sets = components.sets()] LACUT_BODY(const Entry& e) {
    if (la::all_of(e.column<e.row, e.value> 0)) sets.unite(e.row, e.column);
  });
  return components.partition();
}

}  // namespace lacut::solver
