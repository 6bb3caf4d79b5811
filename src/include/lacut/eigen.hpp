// From Eigen and back. This adapter is the only public header that includes it.
#pragma once

#include <Eigen/SparseCore>

#include "lacut/matrix.hpp"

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

/// Zeros are absent edges.
template <class Derived>
Graph from_eigen(const Eigen::MatrixBase<Derived>& matrix) {
  return from_eigen(
      Eigen::SparseMatrix<double>(matrix.derived().template cast<double>().eval().sparseView()));
}

template <class Stored, unsigned Half>
Graph from_eigen(const Eigen::SelfAdjointView<Stored, Half>& view) {
  return from_eigen(view.toDenseMatrix());
}

template <class Stored, unsigned Half>
Graph from_eigen(const Eigen::SparseSelfAdjointView<Stored, Half>& view) {
  Eigen::SparseMatrix<typename Stored::Scalar, Eigen::ColMajor, typename Stored::StorageIndex>
      whole;
  whole = view;
  return from_eigen(whole);
}

inline Eigen::SparseMatrix<double> to_eigen(const CompressedRows& a) {
  const Eigen::Index order = std::ssize(a.offsets) - 1;
  return Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor, Node>>(
      order, order, std::ssize(a.columns), a.offsets.data(), a.columns.data(), a.values.data());
}

inline Eigen::SparseMatrix<double> to_eigen(const Matrix& a) {
  return to_eigen(a.rows());
}

/// The symmetric matrix A, with parallel edges summed and without a diagonal.
inline Eigen::SparseMatrix<double> to_eigen(const Graph& graph) {
  return to_eigen(Matrix(graph, {.backend = Backend::Cpu}));
}

}  // namespace lacut
