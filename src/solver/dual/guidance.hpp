// What a good clustering tells the search for cycles.
//
// In an optimal packing each cycle holds exactly one edge that an optimal clustering gets wrong, so
// it lies within two clusters. And a path between two clusters must reach an exit of each: a node
// with an attractive edge to another cluster.
#pragma once

#include "solver/dual/residual.hpp"

namespace lacut::solver {

class Guidance {
 public:
  /// With `confines`, a path stays within the clusters of its two ends.
  Guidance(std::vector<Index> clusters, bool confines)
      : clusters_(std::move(clusters)), confines_(confines) {}

  bool confines() const { return confines_; }
  Index cluster_of(Index node) const { return clusters_[node]; }
  /// Never more than the true number.
  Index hops_to_exit(Index node) const { return hops_to_exit_[node]; }

  /// Exits close as packing uses up their edges.
  void measure_exits(const Residual& graph);

 private:
  std::vector<Index> clusters_;
  bool confines_;
  std::vector<std::uint8_t> hops_to_exit_;
};

}  // namespace lacut::solver
