// How levels are coarsened and refined. The driver picks one Method for its problem, and the loops
// are written once over it.
#pragma once

#include <memory>

#include "solver/levels/level.hpp"
#include "solver/modes/budgets.hpp"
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

/// What a V-cycle does with its levels on the way up, by their entries.
struct Revisits {
  /// A level with a larger share of the last that was kept is formed again, and not kept. That
  /// needs a coarsener which finishes no nodes.
  double kept_share = 1;
  Index entries_always_kept = 1 << 21;  ///< 25 MB
  /// The first level with a smaller share of the base gets a V-cycle of its own.
  double second_cycle_share = 0;
  Index entries_without_second_cycle = 100'000;  ///< such a base gets whole ones, even in `fast`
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
const Method& plain_method();
/// For levels with G. Every clustering that it starts from must be connected by base edges.
const Method& lifted_method();
/// For levels with a null model.
const Method& absent_method();

}  // namespace lacut::solver
