// A level is a matrix of costs, and its kind: the rest of what defines the problem on those nodes.
// The paper's loop and the V-cycle are written once over these.
#pragma once

#include <memory>
#include <optional>

#include "solver/levels/joins.hpp"
#include "solver/refine/local_search.hpp"

namespace lacut::solver {

class Kind {
 public:
  virtual ~Kind() = default;

  /// If not, the steps that only see A do not apply: the dual, and the choice of edges.
  virtual bool has_all_costs_in_matrix() const { return true; }

  // How it is contracted.

  /// The kind of Kᵀ A K.
  virtual std::unique_ptr<Kind> contracted(Run& run, const Partition& k) const = 0;
  /// The kind of A(nodes, nodes), or null if even nodes without an attractive edge must stay.
  virtual std::unique_ptr<Kind> restricted(Run& run, const Array<Index>& nodes) const = 0;

  // Which pairs may join.

  /// The costs by which edges are chosen for contraction, unless those are A's own.
  virtual std::optional<Matrix> joinable(Run& /*run*/, const Matrix& /*a*/) const {
    return std::nullopt;
  }
  /// The pattern of the edges that connect a cluster.
  virtual const Matrix& connections(const Matrix& a) const { return a; }
  /// K for the next level of a V-cycle. It joins nothing if this level is the last.
  virtual Partition next_joins(Run& run, const Matrix& a, JoinHistory& history) const = 0;

  // How nodes move.

  virtual Cost objective(Run& run, const Matrix& a, const Partition& k) const {
    return run.contraction().cut_cost(a, k);
  }
  /// A clustering that is no worse.
  virtual Partition improve(Run& run, const Matrix& a, Partition clustering,
                            const Effort& effort) const = 0;
  /// The ends of some chains of annealing, which may be worse than the start.
  virtual std::vector<Partition> anneal(Run& run, const Matrix& a, const Partition& start,
                                        int sweeps) const = 0;
  /// A clustering that is no worse than either: by default the better one.
  virtual Partition fuse(Run& run, const Matrix& a, const Partition& base,
                         const Partition& other) const {
    return (objective(run, a, other) < objective(run, a, base) ? other : base).clone();
  }
  /// Other clusterings near `best`, on the small rest of a recombination on so many entries.
  virtual std::vector<Partition> variations(Run& run, const Matrix& rest, const Partition& best,
                                            const Effort& effort, Index entries_of_whole) const = 0;
};

/// A level whose parts belong to someone else.
struct LevelView {
  const Matrix& costs;
  const Kind& kind;

  Index nodes() const { return costs.rows(); }
  Cost objective(Run& run, const Partition& k) const { return kind.objective(run, costs, k); }
  Partition improve(Run& run, Partition clustering, const Effort& effort) const {
    return kind.improve(run, costs, std::move(clustering), effort);
  }
};

struct Level {
  Matrix costs;
  std::unique_ptr<Kind> kind;

  LevelView view() const { return {costs, *kind}; }
};

inline Level contract(Run& run, LevelView level, const Partition& k) {
  return {run.contract(level.costs, k), level.kind.contracted(run, k)};
}

/// choose(the costs of the pairs that may join).
template <class Choose>
Partition among_joinable(Run& run, LevelView level, Choose choose) {
  const std::optional<Matrix> joinable = level.kind.joinable(run, level.costs);
  return choose(joinable ? *joinable : level.costs);
}

}  // namespace lacut::solver
