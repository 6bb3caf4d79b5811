// Connected components by union-find, numbered by their first node.
#pragma once

#include "lacut/la/disjoint_sets.hpp"
#include "solver/steps/machine.hpp"

namespace lacut::solver {

using la::DisjointSets;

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
