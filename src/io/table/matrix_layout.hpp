// Whether a table is a square matrix, and where its names are.
#pragma once

#include "io/table/sample.hpp"

namespace lacut::io {

struct MatrixLayout {
  char separator;
  char decimal;
  std::size_t first_line;  ///< of the numbers, counted from 0
  std::size_t order;
  Row column_names;
  bool has_row_names;
};

/// Nothing if the table is no matrix. Throws InvalidInput if it could as well be a list of edges,
/// unless `is_declared` a matrix.
std::optional<MatrixLayout> find_matrix(const Sample& sample, bool is_declared);

}  // namespace lacut::io
