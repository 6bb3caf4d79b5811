// The products on the device, through cuSPARSE.
#pragma once

#include "cuda/count_walks.hpp"
#include "cuda/paths.hpp"

namespace lacut::la::cuda {

/// A RowMaximum of a part of a row, with the seed that settles the row's ties.
struct PartialMaximum {
  RowMaximum maximum;
  std::uint32_t seed = 0;

  LACUT_PORTABLE PartialMaximum operator+(const PartialMaximum& other) const {
    PartialMaximum both{maximum, other.seed};
    both.maximum.own += other.maximum.own;
    both.maximum.offer(other.maximum.column, other.maximum.largest, other.seed);
    return both;
  }
};

template <class System>
class CusparseProducts final : public Products<RowSet> {
 public:
  CusparseProducts(Executor<System>& executor, Spgemm& spgemm, Method method)
      : executor_(executor), multiplier_(executor, spgemm, method) {}

  Matrix symmetrize(const Coordinates& e, const Grid& grid) override {
    const Index both_ways = checked_index(std::int64_t{2} * e.count);
    return from_entries(executor_, e.dimension, e.dimension, both_ways,
                        [e, grid] LACUT_BODY(Index i) {
                          const Entry given = e[i / 2];
                          const double value = grid.round(given.value);
                          if (given.row == given.column) return Entry{e.dimension, 0, 0};
                          return i % 2 == 0 ? Entry{given.row, given.column, value}
                                            : Entry{given.column, given.row, value};
                        });
  }

  Contraction contract(const Matrix& a, const Partition& k) override {
    return split_diagonal(executor_, galerkin_product(a, k, [] {}));
  }

  Contraction consume_and_contract(Matrix a, const Partition& k) override {
    return split_diagonal(executor_, galerkin_product(a, k, [&a] { a = {}; }));
  }

  Array<double> count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask, int hops) override {
    Array<double> counts(executor_.memory(), mask.size());
    if (mask.empty()) return counts;
    cuda::count_walks(executor_, multiplier_, s, {mask.begin(), mask.end()}, hops, counts.data());
    return counts;
  }

  Paths shortest_paths(const Matrix& a, const Array<Position>& pairs,
                       const PathLimits& limits) override {
    return PathSearch<System>(executor_, multiplier_, a, pairs, limits).run();
  }

  Array<RowMaximum> row_maxima(const RowSet& set, const Partition& k, std::uint32_t seed) override {
    if (set.rows.empty()) return {};
    // G = A(rows, :) K
    const Matrix g =
        multiplier_.multiply({gather_rows(executor_, set), k.nodes()}, multiplier_.operand_of(k));
    Array<RowMaximum> maxima(executor_.memory(), g.rows());
    const auto of_entry = [seed, row = set.rows.view(),
                           label = k.labels.view()] LACUT_BODY(const Entry& e) {
      PartialMaximum part{{}, seed + row[e.row]};
      part.maximum.add(e, label[row[e.row]], part.seed);
      return part;
    };
    executor_.reduce_rows(g, PartialMaximum{}, of_entry, Plus{},
                          [out = maxima.view()] LACUT_BODY(Index i, const PartialMaximum& all) {
                            out[i] = all.maximum;
                          });
    return maxima;
  }

 private:
  /// Kᵀ (A K). After release_a(), A is not read again.
  template <class Release>
  Matrix galerkin_product(const Matrix& a, const Partition& k, Release release_a) {
    const std::optional<Matrix> ak =
        multiplier_.try_spgemm({a, a.rows()}, multiplier_.operand_of(k));
    if (!ak) return contract_by_sorting(executor_, a, k);
    release_a();
    return multiplier_.multiply_transposed(k, {*ak, k.clusters});
  }

  Executor<System>& executor_;
  Multiplier<System> multiplier_;
};

}  // namespace lacut::la::cuda
