// How the rows of Kᵀ A K are shared among threads. Clusters differ in size by any factor, so their
// work is estimated from a sample of A. Only the time depends on it.
#pragma once

#include <span>
#include <vector>

#include "cpu/accumulator.hpp"
#include "cpu/loops.hpp"

namespace lacut::la::cpu {

/// The clusters of entries at even distances, in ascending order. None if A is small.
std::vector<Index> sample_clusters(const Team& team, const Matrix& a, const Partition& k);

/// Clusters that would keep one thread busy long after the rest had finished. All threads sum a
/// part of their rows beforehand.
class GiantRows {
 public:
  GiantRows(Loops& loops, const Matrix& a, const Partition& k, std::span<const Index> sample);

  /// In ascending order.
  std::span<const Index> clusters() const { return clusters_; }
  /// The place of a cluster among those, or kNone.
  SlotTable::Lookup places() const { return places_.lookup(); }

  /// Adds the parts of the row of clusters()[place].
  void add_to(Accumulator& sums, Index place) const;

 private:
  /// What a stretch of A's rows adds to each giant.
  struct Part {
    Accumulator sums;
    std::vector<Index> starts;
    std::vector<double> diagonal;
  };

  void sum_part(const Matrix& a, const Partition& k, const Chunk& nodes, SlotTable& slots);

  std::vector<Index> clusters_;
  SlotTable places_;
  std::vector<PerThread<Part>> parts_;
};

/// Where the chunks of clusters start, and where the last ends. No chunk has more than its share of
/// the clusters, nor much more than its share of the entries.
std::vector<Index> cluster_chunks(const Team& team, const Matrix& a, const Partition& k,
                                  std::span<const Index> sample, const GiantRows& giants);

}  // namespace lacut::la::cpu
