// Edges that some optimum does not cut.
//
// If c_uv ≥ Σ_{w ≠ v} |c_uw|, moving u to v's cluster never loses. Each u has one such v at most,
// so the moves form trees and can all be made, from the roots outwards.
#pragma once

#include "solver/primal/components.hpp"

namespace lacut::solver {

template <class Executor>
Partition dominant_edges(Executor& executor, const Matrix& matrix) {
  const MatrixView a = matrix.view();
  return components(executor, matrix.rows(), matrix.row_range(),
                    [=] LACUT_PORTABLE(Index u, DisjointSets sets) {
                      Cost total = 0;
                      Cost strongest = 0;
                      for (Index e = a.begin(u); e < a.end(u); ++e) {
                        total += std::fabs(a.values[e]);
                        strongest = std::max(strongest, a.values[e]);
                      }
                      if (strongest == 0 || 2 * strongest < total) return;
                      // Of two equal edges take the smaller node, which rules out a ring of moves.
                      Index v = la::kMaxIndex;
                      for (Index e = a.begin(u); e < a.end(u); ++e) {
                        if (a.values[e] == strongest) v = std::min(v, a.columns[e]);
                      }
                      sets.unite(u, v);
                    });
}

}  // namespace lacut::solver
