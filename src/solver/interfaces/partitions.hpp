// The steps that combine and renumber partitions.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

class PartitionSteps {
 public:
  virtual ~PartitionSteps() = default;

  virtual Partition singletons(Index nodes) = 0;
  virtual Partition one_cluster(Index nodes) = 0;
  /// K₁ K₂, numbered as K₂ is.
  virtual Partition compose(const Partition& first, const Partition& second) = 0;
  /// The same clusters, numbered by their first node.
  virtual Partition renumber(const Partition& k) = 0;
  /// `clustering` on the nodes of Kᵀ A K: each takes the label of its first member.
  virtual Partition coarsen(const Partition& clustering, const Partition& k) = 0;
  /// From a clustering of the ascending `nodes` to one of all `count`, where the others are alone.
  virtual Partition extend(const Array<Index>& nodes, Index count, const Partition& k) = 0;
  /// Labels each cluster by its first node of the highest degree, so that similar clusterings get
  /// similar labels.
  virtual Partition name_by_hubs(const Matrix& a, const Partition& k) = 0;
  /// The connected groups of nodes that both clusterings keep together.
  virtual Partition agreement(const Matrix& a, const Partition& first, const Partition& second) = 0;
};

}  // namespace lacut::solver
