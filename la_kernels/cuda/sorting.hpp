// Matrices built by a radix sort of their entries.
#pragma once

#include "cuda/restructure.hpp"
#include "cuda/spgemm.hpp"

namespace lacut::la::cuda {

/// The matrix that sums entry(0) … entry(count − 1), but for those in the row `rows`.
template <class System, class Generator>
Matrix from_entries(Executor<System>& executor, Index rows, Index columns, Index count,
                    Generator entry) {
  const int column_bits = bits_for(columns);
  const std::uint64_t dropped = std::uint64_t{static_cast<unsigned>(rows)} << column_bits;
  const Keyed<std::uint64_t> sorted = executor.template sort_by_key<std::uint64_t>(
      count, bits_for(rows) + column_bits, [=] LACUT_BODY(Index i) {
        const Entry e = entry(i);
        return std::min(static_cast<std::uint64_t>(e.row) << column_bits | e.column, dropped);
      });
  const View<const std::uint64_t> key = sorted.keys.view();
  const Array<Index> runs = executor.indices_where(count + 1, [=] LACUT_BODY(Index i) {
    return i == 0 || key[i - 1] != (i < count ? key[i] : dropped);
  });
  const View<const Index> run = runs.view();
  const Index entries = runs.size() - 1;

  const auto row_start = [=] LACUT_BODY(Index row) {
    return partition_point(
        0, entries, [&](Index e) { return static_cast<Index>(key[run[e]] >> column_bits) < row; });
  };
  Matrix matrix{tabulate<Index>(executor, rows + 1, row_start),
                {executor.memory(), entries},
                {executor.memory(), entries}};
  executor.reduce_segments(
      runs, count, 0.0,
      [entry, order = sorted.order.view()] LACUT_BODY(Index i) { return entry(order[i]).value; },
      Plus{},
      [=, column = matrix.columns.view(), value = matrix.values.view()] LACUT_BODY(Index e,
                                                                                   double total) {
        column[e] = static_cast<Index>(key[run[e]] & ((std::uint64_t{1} << column_bits) - 1));
        value[e] = total;
      });
  return matrix;
}

/// The pattern of Kᵀ: the rows of K, sorted by their column.
template <class System>
Matrix transposed_pattern(Executor<System>& executor, const Partition& k) {
  Keyed<std::uint32_t> sorted = executor.template sort_by_key<std::uint32_t>(
      k.nodes(), bits_for(k.clusters), [label = k.labels.view()] LACUT_BODY(Index i) {
        return static_cast<std::uint32_t>(label[i]);
      });
  const auto row_start = [key = sorted.keys.view(), count = k.nodes()] LACUT_BODY(Index row) {
    return partition_point(0, count, [&](Index i) { return static_cast<Index>(key[i]) < row; });
  };
  return {tabulate<Index>(executor, k.clusters + 1, row_start), std::move(sorted.order), {}};
}

/// A B by listing every product, sorting and reducing: the last fallback.
template <class System>
Matrix multiply_by_sorting(Executor<System>& executor, const Operand& left, const Operand& right,
                           Index products) {
  const MatrixView a = left.view;
  const MatrixView b = right.view;
  const Index rows = left.rows;
  const Index entries = left.entries;
  const Array<Index> starts =
      executor.starts_of(entries, [=] LACUT_BODY(Index e) { return b.length(a.columns[e]); });
  return from_entries(executor, rows, right.columns, products,
                      [=, start = starts.data()] LACUT_BODY(Index product) {
                        const Index in_a = row_of(start, entries, product);
                        const Index in_b = b.begin(a.columns[in_a]) + (product - start[in_a]);
                        return Entry{row_of(a.offsets, rows, in_a), b.columns[in_b],
                                     a.values[in_a] * b.values[in_b]};
                      });
}

/// Some rows of A, which belong to a range of clusters.
struct Members {
  const Index* nodes;  ///< of each row; null if these are all rows
  Index first_cluster;
  Index clusters;
};

/// Their part of Kᵀ A K without a product, as in Algorithm 4 of the paper: relabel, sort, reduce.
template <class System>
Matrix contract_by_sorting(Executor<System>& executor, const Matrix& matrix, const Partition& k,
                           Members members) {
  const auto relabelled = [members, a = matrix.view(), rows = matrix.rows(),
                           label = k.labels.view()] LACUT_BODY(Index e) {
    const Index row = row_of(a.offsets, rows, e);
    const Index cluster = label[members.nodes != nullptr ? members.nodes[row] : row];
    return Entry{cluster - members.first_cluster, label[a.columns[e]], a.values[e]};
  };
  return from_entries(executor, members.clusters, k.clusters, matrix.entries(), relabelled);
}

}  // namespace lacut::la::cuda
