// How levels are coarsened and refined. The driver picks one Method for its problem, and the loops
// are written once over it.
#pragma once

#include <memory>

#include "solver/levels/level.hpp"
#include "solver/refine/local_search.hpp"

namespace lacut::solver {

/// Serves one way down from a level.
class Coarsener {
 public:
  virtual ~Coarsener() = default;

  /// K for the next level, or nothing if this one is the last.
  virtual std::optional<Partition> next(LevelView level) = 0;
  /// Whether many nodes of that level may have no attractive edge left.
  virtual bool may_have_finished_nodes() const { return false; }
  /// Of the level that the last K leads to, and no worse than the start. Without one, each node is
  /// a cluster.
  virtual std::optional<Partition> clustering() && = 0;
};

class Refiner {
 public:
  virtual ~Refiner() = default;

  /// A clustering that is no worse.
  virtual Partition improve(Run& run, LevelView level, Partition clustering,
                            const Effort& effort) const = 0;
  /// The ends of some chains of annealing, which may be worse than the start.
  virtual std::vector<Partition> anneal(Run& run, LevelView level, const Partition& start,
                                        int passes) const = 0;
  /// A clustering that is no worse than either: by default the better one.
  virtual Partition best_of_both(Run& run, LevelView level, const Partition& base,
                                 const Partition& other) const {
    return (level.objective(run, other) < level.objective(run, base) ? other : base).clone();
  }
  /// Other clusterings near `best`, on the small rest of a recombination on so many entries.
  virtual std::vector<Partition> variations(Run& /*run*/, LevelView /*rest*/,
                                            const Partition& /*best*/, const Effort& /*effort*/,
                                            Index /*entries_of_whole*/) const {
    return {};
  }
};

struct Method {
  /// From a clustering, or else from single nodes. The noise is that of edge_rank.
  std::unique_ptr<Coarsener> (*coarsener)(Run& run, std::optional<Partition> start,
                                          std::uint32_t noise);
  const Refiner& refiner;
  Budgets budgets{};
  Revisits revisits{};
};

template <class Made>
std::unique_ptr<Coarsener> make_coarsener(Run& run, std::optional<Partition> start,
                                          std::uint32_t noise) {
  return std::make_unique<Made>(run, std::move(start), noise);
}

/// Any attractive edge may join, and all nodes move at once.
Method plain_method(const Parameters& parameters);
/// For levels with G. Every clustering that it starts from must be connected by base edges.
Method lifted_method(const Parameters& parameters);
/// For levels with a null model.
Method absent_method(const Parameters& parameters);

}  // namespace lacut::solver
