// Between the solver's arrays and Eigen's matrices.
#pragma once

#include <Eigen/SparseCore>
#include <map>
#include <vector>

#include "solver/interfaces/dual.hpp"

namespace lacut::reference {

using solver::Cost;
using solver::Index;
using solver::kNone;
using solver::Matrix;
using solver::Partition;

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor, Index>;
using Entry = Eigen::Triplet<double, Index>;

/// Sums repeated positions.
Sparse make_sparse(Index rows, Index columns, const std::vector<Entry>& entries);
Sparse to_eigen(const Matrix& a);
/// Quicker, for sorted rows.
Sparse sorted_to_eigen(const Matrix& a);
Sparse to_eigen(const Partition& k);
Matrix from_eigen(Sparse a);
Matrix off_diagonal(Sparse a);

template <class T>
la::Array<T> to_array(const std::vector<T>& values) {
  return {la::heap(), values};
}

struct Edge {
  Index u;
  Index v;
  Cost cost;
};

/// Each edge in both directions.
Matrix from_edges(Index nodes, const std::vector<Edge>& edges);
/// Each edge once, with u < v.
std::vector<Edge> edges_of(const Matrix& a);
/// The edges at each node u.
std::vector<std::vector<Edge>> neighbours_of(const Matrix& a);

/// c_t^λ on the sides ij, ik and jk of each triangle.
using TriangleMap = std::map<solver::Triangle, std::array<Cost, 3>>;

TriangleMap to_map(const solver::Triangles& triangles);
solver::Triangles from_map(const TriangleMap& triangles);

/// Nodes with equal keys share a cluster, and clusters are numbered as they appear.
Partition partition_by(const std::vector<Index>& keys);
/// The connected components of the edges.
Partition components_of(Index nodes, const std::vector<Edge>& edges);

}  // namespace lacut::reference
