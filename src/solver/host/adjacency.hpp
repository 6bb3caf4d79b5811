// The numbered edges at each node of a graph on the host.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

struct Arc {
  Index head;
  Index edge;
};

class Adjacency {
 public:
  Adjacency() = default;

  /// ends_of(edge) gives a Maybe<Position>. Each node's arcs ascend by their edges.
  template <class EndsOf>
  Adjacency(Index nodes, Index edges, EndsOf ends_of) : starts_(nodes + 1) {
    const auto for_each_arc = [&](auto visit) {
      for (Index edge = 0; edge < edges; ++edge) {
        const auto [is_wanted, ends] = ends_of(edge);
        if (!is_wanted) continue;
        visit(ends.row, Arc{ends.column, edge});
        visit(ends.column, Arc{ends.row, edge});
      }
    };
    for_each_arc([&](Index tail, Arc) { ++starts_[tail + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    arcs_.resize(starts_.back());
    std::vector<Index> next = starts_;
    for_each_arc([&](Index tail, Arc arc) { arcs_[next[tail]++] = arc; });
  }

  Index nodes() const { return static_cast<Index>(starts_.size()) - 1; }
  std::span<const Arc> at(Index node) const {
    return {arcs_.data() + starts_[node], arcs_.data() + starts_[node + 1]};
  }

  /// With the entries value_of(edge).
  template <class ValueOf>
  Matrix matrix(ValueOf value_of) const {
    const auto entries = static_cast<Index>(arcs_.size());
    Matrix a{{la::heap(), starts_}, {la::heap(), entries}, {la::heap(), entries}};
    for (Index e = 0; e < entries; ++e) {
      a.columns[e] = arcs_[e].head;
      a.values[e] = value_of(arcs_[e].edge);
    }
    return a;
  }

 private:
  std::vector<Index> starts_;
  std::vector<Arc> arcs_;
};

}  // namespace lacut::solver
