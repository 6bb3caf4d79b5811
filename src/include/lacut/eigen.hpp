// Input from Eigen. This adapter is the only public header that includes it.
#pragma once

#include <Eigen/SparseCore>

#include "lacut/graph.hpp"

namespace lacut {

/// A symmetric matrix gives each edge once; any other square one gives A + Aᵀ, and a note.
template <class Derived>
Graph from_eigen(const Eigen::SparseMatrixBase<Derived>& matrix) {
  if (matrix.rows() != matrix.cols()) {
    throw InvalidInput("the matrix is " + std::to_string(matrix.rows()) + " by " +
                       std::to_string(matrix.cols()) + ", but a graph needs a square one");
  }
  using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor, typename Derived::StorageIndex>;
  Rows rows = matrix.derived().template cast<double>();
  rows.makeCompressed();
  const auto entries = static_cast<std::size_t>(rows.nonZeros());
  return Graph::from_csr(std::span(rows.outerIndexPtr(), static_cast<std::size_t>(rows.rows()) + 1),
                         std::span(rows.innerIndexPtr(), entries),
                         std::span(rows.valuePtr(), entries));
}

}  // namespace lacut
