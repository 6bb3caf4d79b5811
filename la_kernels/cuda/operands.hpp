// The operands that cuSPARSE needs, which takes no transposes and only sorted rows.
#pragma once

#include "cuda/spgemm.hpp"
#include "lacut/la/triplets.hpp"

namespace lacut::la::cuda {

/// The 0/1 matrix with a 1 at (i, column(i)): K itself, or one that selects rows.
template <class Executor, class Column>
Matrix one_in_each_row(Executor& executor, Index rows, Column column) {
  return {sequence(executor, rows + 1), tabulate<Index>(executor, rows, column),
          filled(executor, rows, 1.0)};
}

template <class Executor>
Matrix selector(Executor& executor, const Array<Index>& indices) {
  return {sequence(executor, indices.size() + 1), indices.clone(),
          filled(executor, indices.size(), 1.0)};
}

/// Kᵀ: the nodes sorted by cluster.
template <class Executor>
Matrix transposed(Executor& executor, const Partition& k) {
  const Index* label = k.labels.data();
  return from_triplets(executor, k.clusters, k.nodes(), [=] LACUT_PORTABLE(Index node) {
    return Triplet{label[node], node, 1};
  });
}

template <class Executor>
Matrix sorted_pattern(Executor& executor, const WidthMatrix& matrix) {
  const CsrView<Width> s = matrix.view();
  const Index rows = matrix.rows();
  return from_triplets(executor, rows, matrix.entries(), [=] LACUT_PORTABLE(Index e) {
    return Triplet{row_of(s.offsets, rows, e), s.columns[e], 1};
  });
}

/// A B by listing every product, sorting and reducing: the last fallback.
template <class Executor>
Matrix multiply_by_sorting(Executor& executor, const Matrix& left, const Matrix& right) {
  const MatrixView a = left.view();
  const MatrixView b = right.view();
  const Index rows = left.rows();
  const Index entries = left.entries();
  const Index products =
      checked_index(sum<std::int64_t>(executor, entries, [=] LACUT_PORTABLE(Index e) {
        return std::int64_t{b.length(a.columns[e])};
      }));
  Array<Index> starts = tabulate<Index>(
      executor, entries, [=] LACUT_PORTABLE(Index e) { return b.length(a.columns[e]); });
  executor.exclusive_scan(starts);
  const Index* start = starts.data();
  return from_triplets(executor, rows, products, [=] LACUT_PORTABLE(Index product) {
    const Index in_a = row_of(start, entries, product);
    const Index in_b = b.begin(a.columns[in_a]) + (product - start[in_a]);
    return Triplet{row_of(a.offsets, rows, in_a), b.columns[in_b], a.values[in_a] * b.values[in_b]};
  });
}

/// A B by cuSPARSE, or nothing if the caller is to sort and reduce.
template <class Executor>
std::optional<Matrix> try_spgemm(Executor& executor, Spgemm& spgemm, const Matrix& a,
                                 const Matrix& b, Index columns) {
  if (a.entries() > 0 && b.entries() > 0) return spgemm.multiply(a, b, columns);
  return Matrix{filled<Index>(executor, a.rows() + 1, 0), {}, {}};
}

template <class Executor>
Matrix multiply(Executor& executor, Spgemm& spgemm, const Matrix& a, const Matrix& b,
                Index columns) {
  std::optional<Matrix> product = try_spgemm(executor, spgemm, a, b, columns);
  return product ? std::move(*product) : multiply_by_sorting(executor, a, b);
}

}  // namespace lacut::la::cuda
