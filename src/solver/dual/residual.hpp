// The graph in which cycles are packed: what is left of each attractive and each repulsive cost.
#pragma once

#include <vector>

#include "cpu/team.hpp"
#include "solver/steps/dual.hpp"

namespace lacut::solver {

struct Residual {
  struct Arc {
    Index head;
    Index edge;

    bool operator<(const Arc& other) const { return edge < other.edge; }
  };
  struct Demand {
    Index u;
    Index v;
    Cost amount;  ///< −c
  };

  /// From costs on the host. Those smaller than `least` in size are left out. If it is told to
  /// stop, it ends up empty.
  Residual(const la::cpu::Team& team, const Matrix& a, Cost least,
           const std::function<bool()>& should_stop);

  Index nodes() const { return static_cast<Index>(first_arc.size()) - 1; }
  Index degree(Index node) const { return first_arc[node + 1] - first_arc[node]; }
  std::span<const Arc> arcs_at(Index node) const {
    return {arcs.data() + first_arc[node], arcs.data() + first_arc[node + 1]};
  }

  /// Removes what packing has used up, and the demands whose ends no attractive path joins.
  void prune();

  Cost least;
  std::vector<Index> first_arc;
  std::vector<Arc> arcs;
  std::vector<Cost> capacity;  ///< of each attractive edge
  std::vector<Demand> demands;
};

}  // namespace lacut::solver
