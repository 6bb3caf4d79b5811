// GraphBLAS objects with owners. Data is always copied in and out, so no block of memory passes
// between our allocator and the one that GraphBLAS was started with.
#pragma once

extern "C" {
#include <GraphBLAS.h>
}

#include <memory>
#include <vector>

#include "lacut/la/matrix.hpp"

namespace lacut::la::graphblas {

void check(GrB_Info status);

/// Starts GraphBLAS unless the host program has, and never stops it.
void start();

struct Free {
  void operator()(GrB_Matrix matrix) const { GrB_Matrix_free(&matrix); }
  void operator()(GrB_Descriptor descriptor) const { GrB_Descriptor_free(&descriptor); }
};

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Free>;
using GrbMatrix = Owned<GrB_Matrix>;

/// In version 7 they also hold calls to a number of threads. In later ones a Worker does.
class Descriptors {
 public:
  explicit Descriptors(int threads);

  GrB_Descriptor plain() const { return plain_.get(); }
  GrB_Descriptor first_transposed() const { return first_transposed_.get(); }
  GrB_Descriptor second_transposed() const { return second_transposed_.get(); }
  /// C⟨structure of M⟩ = A Bᵀ, by a dot product for each entry of M.
  GrB_Descriptor masked_dots() const { return masked_dots_.get(); }
  /// C⟨¬structure of M⟩ = A B.
  GrB_Descriptor outside_mask() const { return outside_mask_.get(); }

 private:
  Owned<GrB_Descriptor> plain_;
  Owned<GrB_Descriptor> first_transposed_;
  Owned<GrB_Descriptor> second_transposed_;
  Owned<GrB_Descriptor> masked_dots_;
  Owned<GrB_Descriptor> outside_mask_;
};

GrbMatrix make_matrix(GrB_Type type, Index rows, Index columns);

/// Rows of a matrix, in the index type of GraphBLAS.
struct WideRows {
  std::vector<GrB_Index> offsets{0};
  std::vector<GrB_Index> columns;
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
