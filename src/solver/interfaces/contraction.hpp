// The steps that make the matrix smaller, and what they take off the objective.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

class ContractionSteps {
 public:
  virtual ~ContractionSteps() = default;

  /// Kᵀ A K.
  virtual la::Contraction contract(const Matrix& a, const Partition& k) = 0;
  /// The same for a caller who is done with A, and whose K numbers clusters by their first node.
  virtual la::Contraction consume_and_contract(Matrix a, const Partition& k) = 0;
  /// The least entry of a contraction's diagonal.
  virtual Cost smallest(const Array<Cost>& diagonal) = 0;
  /// (1ᵀ A 1 − trace(Kᵀ A K)) / 2 over the finite costs.
  virtual Cost cut_cost(const Matrix& a, const Partition& k) = 0;

  /// The nodes that have an attractive edge. Any other never gains one, joins nothing and lies on
  /// no conflicted cycle, so later levels need not carry it along.
  virtual Array<Index> open_nodes(const Matrix& a) = 0;
  /// A(nodes, nodes), for ascending nodes.
  virtual Matrix submatrix(const Matrix& a, const Array<Index>& nodes) = 0;
};

}  // namespace lacut::solver
