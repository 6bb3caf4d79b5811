// The products on the device, through cuSPARSE. Every matrix made here has sorted rows.
#pragma once

#include "cuda/walks.hpp"

namespace lacut::la::cuda {

template <class Executor>
Matrix symmetrize(Executor& executor, const Coordinates& e, const Grid& grid) {
  const Index count = e.count;
  const Index both_ways = checked_index(std::int64_t{2} * count);
  const Matrix with_loops =
      from_triplets(executor, e.dimension, both_ways, [=] LACUT_PORTABLE(Index entry) {
        const Index i = entry < count ? entry : entry - count;
        const double value = grid.round(e.values[i]);
        return entry < count ? Triplet{e.rows[i], e.columns[i], value}
                             : Triplet{e.columns[i], e.rows[i], value};
      });
  return split_diagonal(executor, with_loops).off_diagonal;
}

template <class Executor>
Contraction contract(Executor& executor, Spgemm& spgemm, const Matrix& a, const Partition& k) {
  // C = Kᵀ (A K)
  std::optional<Matrix> c =
      try_spgemm(executor, spgemm, a, selector(executor, k.labels), k.clusters);
  if (c) c = try_spgemm(executor, spgemm, transposed(executor, k), *c, k.clusters);
  return c ? split_diagonal(executor, *c) : contract_by_sorting(executor, a, k);
}

template <class Executor>
Array<Pull> pulls(Executor& executor, Spgemm& spgemm, const Matrix& a, const Partition& k,
                  const Array<Index>& rows, std::uint32_t seed) {
  if (rows.empty()) return {};
  // G = A(rows, :) K
  const Matrix selected = multiply(executor, spgemm, selector(executor, rows), a, a.rows());
  const Matrix gains =
      multiply(executor, spgemm, selected, selector(executor, k.labels), k.clusters);
  const MatrixView g = gains.view();
  const Index* row = rows.data();
  const Index* label = k.labels.data();
  return tabulate<Pull>(executor, gains.row_range(), [=] LACUT_PORTABLE(Index i) {
    return pull_of(g, i, label[row[i]], seed + row[i]);
  });
}

template <class Executor>
class CusparseProducts final : public Products {
 public:
  CusparseProducts(Executor& executor, Device& device, Method method)
      : executor_(executor), spgemm_(device, method) {}

  Matrix symmetrize(const Coordinates& e, const Grid& grid) override {
    return cuda::symmetrize(executor_, e, grid);
  }
  Contraction contract(const Matrix& a, const Partition& k) override {
    return cuda::contract(executor_, spgemm_, a, k);
  }
  Array<Witness> widest_walks(const WidthMatrix& s, const Array<MaskEntry>& mask,
                              int hops) override {
    constexpr std::int64_t kBlockBytes = std::int64_t{512} << 20U;
    return cuda::widest_walks(executor_, spgemm_, s, mask, hops, kBlockBytes);
  }
  Array<Pull> pulls(const Matrix& a, const Partition& k, const Array<Index>& rows,
                    std::uint32_t seed) override {
    return cuda::pulls(executor_, spgemm_, a, k, rows, seed);
  }

 private:
  Executor& executor_;
  Spgemm spgemm_;
};

}  // namespace lacut::la::cuda
