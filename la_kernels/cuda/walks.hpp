// Masked products over (max, min), from a library that has neither masks nor that semiring.
//
// For a block of mask positions (i, j), SpGEMM forms the pattern of row i of the left factor and of
// row j of the right one. Only where those two share a node is a witness searched for.
#pragma once

#include "cuda/operands.hpp"

namespace lacut::la::cuda {

/// How many mask positions fit a block whose products may take `budget` bytes.
template <class Executor>
Index block_size(Executor& executor, const WidthMatrix& matrix, std::int64_t budget) {
  constexpr std::int64_t kBytesPerProduct = 96;  // an estimate for both factors, with work buffers
  const CsrView<Width> s = matrix.view();
  const Index most_products = executor.reduce(
      matrix.row_range(), Index{1},
      [=] LACUT_PORTABLE(Index row) {
        Index products = s.length(row);
        for (Index e = s.begin(row); e < s.end(row); ++e) products += s.length(s.columns[e]);
        return products;
      },
      Maximum{});
  return static_cast<Index>(std::max<std::int64_t>(1, budget / kBytesPerProduct / most_products));
}

/// Entry (from, to) of S, or of P = offdiag(S S).
LACUT_PORTABLE inline Width factor_entry(CsrView<Width> s, bool two_hops, Index from, Index to) {
  if (two_hops) return from != to ? width_of(widest_two_hops(s, from, to)) : 0;
  for (Index e = s.begin(from); e < s.end(from); ++e) {
    if (s.columns[e] == to) return s.values[e];
  }
  return 0;
}

/// A thread for each entry of the left pattern.
template <class Executor>
void pick_witnesses(Executor& executor, CsrView<Width> s, int hops, const MaskEntry* mask,
                    const Matrix& left_pattern, const Matrix& right_pattern, Witness* out) {
  const MatrixView left = left_pattern.view();
  const MatrixView right = right_pattern.view();
  const Index count = left_pattern.rows();
  executor.for_each(left_pattern.entries(), [=] LACUT_PORTABLE(Index e) {
    const Index i = row_of(left.offsets, count, e);
    const Index node = left.columns[e];
    const Index found = lower_bound(right.columns, right.begin(i), right.end(i), node);
    if (found == right.end(i) || right.columns[found] != node) return;
    const Width width = std::min(factor_entry(s, hops >= 3, mask[i].row, node),
                                 factor_entry(s, hops == 4, mask[i].column, node));
    if (width > 0) atomic_keep_best(out + i, make_witness(width, node), std::greater<Witness>{});
  });
}

template <class Executor>
Matrix factor_pattern(Executor& executor, Spgemm& spgemm, const Matrix& s, const MaskEntry* mask,
                      Index count, bool is_left, bool two_hops) {
  const Matrix ends = one_in_each_row(executor, count, [=] LACUT_PORTABLE(Index i) {
    return is_left ? mask[i].row : mask[i].column;
  });
  Matrix reached = multiply(executor, spgemm, ends, s, s.rows());
  if (two_hops) reached = multiply(executor, spgemm, reached, s, s.rows());
  return reached;
}

template <class Executor>
Array<Witness> widest_walks(Executor& executor, Spgemm& spgemm, const WidthMatrix& s,
                            const Array<MaskEntry>& mask, int hops, std::int64_t budget) {
  Array<Witness> result = filled<Witness>(executor, mask.size(), 0);
  if (mask.empty()) return result;
  const Matrix pattern = sorted_pattern(executor, s);
  Index size = block_size(executor, s, budget);
  for (Index first = 0; first < mask.size();) {
    const Index count = std::min(size, mask.size() - first);
    const MaskEntry* block = mask.data() + first;
    try {
      pick_witnesses(executor, s.view(), hops, block,
                     factor_pattern(executor, spgemm, pattern, block, count, true, hops >= 3),
                     factor_pattern(executor, spgemm, pattern, block, count, false, hops == 4),
                     result.data() + first);
      first += count;
    } catch (const AllocationFailure&) {
      constexpr Index kSmallestBlock = 1024;  // below this the blocks are not what memory lacks
      if (count <= kSmallestBlock) throw;
      size = count / 2;
    }
  }
  return result;
}

}  // namespace lacut::la::cuda
