// GraphBLAS objects with owners. Data is always copied in and out, so no block of memory passes
// between our allocator and the one that GraphBLAS was started with.
#pragma once

#include <memory>
#include <vector>

#include "graphblas/library.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la::graphblas {

void check(Info status);

/// Starts GraphBLAS unless the host program has, and never stops it.
void start();

struct Free {
  void operator()(OpaqueMatrix* matrix) const { grb().free_matrix(&matrix); }
  void operator()(OpaqueDescriptor* descriptor) const { grb().free_descriptor(&descriptor); }
};

using GrbMatrix = std::unique_ptr<OpaqueMatrix, Free>;
using GrbDescriptor = std::unique_ptr<OpaqueDescriptor, Free>;

/// In version 7 they also hold calls to a number of threads. In later ones a Worker does.
class Descriptors {
 public:
  explicit Descriptors(int threads);

  OpaqueDescriptor* plain() const { return plain_.get(); }
  OpaqueDescriptor* first_transposed() const { return first_transposed_.get(); }
  OpaqueDescriptor* second_transposed() const { return second_transposed_.get(); }
  /// C⟨structure of M⟩ = A Bᵀ, by a dot product for each entry of M.
  OpaqueDescriptor* masked_dots() const { return masked_dots_.get(); }
  /// C⟨¬structure of M⟩ = A B.
  OpaqueDescriptor* outside_mask() const { return outside_mask_.get(); }

 private:
  GrbDescriptor plain_;
  GrbDescriptor first_transposed_;
  GrbDescriptor second_transposed_;
  GrbDescriptor masked_dots_;
  GrbDescriptor outside_mask_;
};

GrbMatrix make_matrix(Index rows, Index columns);

/// Rows of a matrix, in the index type of GraphBLAS.
struct WideRows {
  std::vector<WideIndex> offsets{0};
  std::vector<WideIndex> columns;
  std::vector<double> values;

  void add(Index column, double value) {
    columns.push_back(column);
    values.push_back(value);
  }
  void end_row() { offsets.push_back(columns.size()); }
  void add_row(MatrixView from, Index row) {
    columns.insert(columns.end(), from.columns + from.begin(row), from.columns + from.end(row));
    values.insert(values.end(), from.values + from.begin(row), from.values + from.end(row));
    end_row();
  }
};

GrbMatrix import_rows(const WideRows& rows, Index columns);
GrbMatrix import_square(const Matrix& matrix);
GrbMatrix import_partition(const Partition& k);
Matrix export_matrix(const GrbMatrix& matrix, Memory& memory);

}  // namespace lacut::la::graphblas
