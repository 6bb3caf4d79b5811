// The row of Kᵀ A K for a cluster that holds much of A, as on graphs with hubs. One thread would be
// busy with it long after the rest had finished, so all threads sum a part of it beforehand.
#pragma once

#include <span>
#include <vector>

#include "cpu/accumulator.hpp"
#include "cpu/team.hpp"

namespace lacut::la::cpu {

/// The cluster with the largest share of A's entries, if that share is large, or else kNone. It is
/// judged from a sample, since only the time depends on it.
Index find_giant(const Matrix& a, const Partition& k);

/// Terms that add up to the row. A column occurs once for each thread at most.
struct GiantRow {
  Index cluster = kNone;
  std::vector<Index> columns;
  std::vector<double> values;

  void add_to(Accumulator& sums) const {
    sums.add(values.data(), static_cast<Index>(values.size()),
             [this](Index i) { return columns[i]; });
  }
};

GiantRow sum_in_parts(const Team& team, const Matrix& a, const Partition& k, Index cluster,
                      std::span<PerThread<Accumulator>> accumulators);

}  // namespace lacut::la::cpu
