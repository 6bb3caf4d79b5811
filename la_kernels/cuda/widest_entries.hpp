// The widest positive entries of each row.
#pragma once

#include "cuda/restructure.hpp"

namespace lacut::la::cuda {

template <class System>
WidthMatrix widths_of_positive_entries(Executor<System>& executor, const Matrix& matrix,
                                       std::uint32_t seed) {
  const MatrixView a = matrix.view();
  const Index rows = matrix.rows();
  return chosen_entries<Width>(
      executor,
      executor.choose_entries(matrix, [a] LACUT_BODY(Index, Index e) { return a.values[e] > 0; }),
      rows, matrix.entries(), [a] LACUT_BODY(Index row) { return a.begin(row); },
      [a, rows, seed] LACUT_BODY(Index e) {
        return Cell<Width>{a.columns[e], width_of(a.entry(row_of(a.offsets, rows, e), e), seed)};
      });
}

template <class System>
WidthMatrix widest_entries(Executor<System>& executor, const Matrix& matrix, Index most,
                           std::uint32_t seed) {
  constexpr int kWidthBits = 31;
  WidthMatrix all = widths_of_positive_entries(executor, matrix, seed);
  const CsrView<Width> s = all.view();
  const Index rows = all.rows();
  const auto length = [s] LACUT_BODY(Index row) { return s.length(row); };
  if (std::min(rows, all.entries()) <= most ||
      executor.reduce(rows, Index{0}, length, Maximum{}) <= most)
    return all;

  const auto row_and_width = [s, rows] LACUT_BODY(Index e) {
    return static_cast<std::uint64_t>(row_of(s.offsets, rows, e)) << kWidthBits | s.values[e];
  };
  const Array<Index> ascending = executor
                                     .template sort_by_key<std::uint64_t>(
                                         all.entries(), bits_for(rows) + kWidthBits, row_and_width)
                                     .order;
  return entries_where(
      executor, all, [s, most, order = ascending.view()] LACUT_BODY(Index row, Index e) {
        if (s.length(row) <= most) return true;
        const Index narrowest = order[s.end(row) - most];
        return s.values[e] != s.values[narrowest] ? s.values[e] > s.values[narrowest]
                                                  : e >= narrowest;
      });
}

}  // namespace lacut::la::cuda
