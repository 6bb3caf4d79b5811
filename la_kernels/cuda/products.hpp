// The products on the device, through cuSPARSE.
#pragma once

#include "cuda/assembly.hpp"
#include "cuda/contraction.hpp"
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
  CusparseProducts(Executor<System>& executor, Spgemm& spgemm, Method method,
                   const BlockSizes& sizes)
      : executor_(executor), multiplier_(executor, spgemm, method, sizes) {}

  Matrix symmetrize(const Coordinates& e, const Grid& grid) override {
    return assemble(executor_, multiplier_.sizes(), {e, grid});
  }

  Contraction contract(const Matrix& a, const Partition& k) override {
    return Contractor(executor_, multiplier_, k).contract(a);
  }

  Contraction consume_and_contract(Matrix a, const Partition& k) override {
    return Contractor(executor_, multiplier_, k).consume_and_contract(std::move(a));
  }

  Array<double> count_walks(const WidthMatrix& s, const Array<MaskEntry>& mask, int hops) override {
    Array<double> counts(executor_.memory(), mask.size());
    if (mask.empty()) return counts;
    cuda::count_walks(executor_, multiplier_, s, {mask.begin(), mask.end()}, hops, counts.data());
    return counts;
  }

  Paths shortest_paths(const Matrix& a, const Array<Position>& pairs, const PathLimits& limits,
                       const IsDue& is_due) override {
    // Nearly all batches fit, since their hops together have about as many products as A has
    // entries. With a quarter, `balanced` makes a third more launches on photo-9m.
    constexpr double kShareOfEntries = 0.75;
    const BlockSizes& sizes = multiplier_.sizes();
    const PartLimit limit{
        std::max(sizes.products(), sizes.within_limits(kShareOfEntries * a.entries())), is_due};
    return search_in_parts(executor_, pairs, is_due, [&](std::span<const Position> part) {
      return PathSearch<System>(executor_, multiplier_, a, part, limits).run(limit);
    });
  }

  Array<RowMaximum> row_maxima(const RowSet& set, const Partition& k, std::uint32_t seed,
                               const SizeTerm& term, const Matrix* mask) override {
    if (set.rows.empty()) return {};
    Array<RowMaximum> maxima(executor_.memory(), set.rows.size());
    const Operand k_operand = multiplier_.operand_of(k);
    const BlockSizes& sizes = multiplier_.sizes();
    const Index entries = set.counter.read().size;
    const std::vector<RowCut> cuts =
        cut_rows(executor_, {set.starts.data(), maxima.size(), sizes.products(), sizes.most_rows()},
                 set.starts.data(), {maxima.size(), entries, entries});
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const RowCut from = cuts[i - 1];
      // Gains = A(rows, :) K
      Matrix gains =
          multiplier_.multiply({gather_rows(executor_, rows_of(set), from, cuts[i]), k.nodes()},
                               k_operand, cuts[i].item - from.item);
      if (mask != nullptr) apply_mask(gains, *mask, set.rows.data() + from.row, k);
      const auto of_entry = [seed, term, row = set.rows.data() + from.row,
                             label = k.labels.view()] LACUT_BODY(const Entry& e) {
        PartialMaximum part{{}, seed + row[e.row]};
        part.maximum.add({row[e.row], e.column, e.value}, label[row[e.row]], part.seed, term);
        return part;
      };
      executor_.reduce_rows(gains, PartialMaximum{}, of_entry, Plus{},
                            [out = maxima.data() + from.row] LACUT_BODY(
                                Index row, const PartialMaximum& all) { out[row] = all.maximum; });
    }
    return maxima;
  }

  /// Zeroes the entries outside M(rows, :) K, since cuSPARSE has no masks.
  void apply_mask(Matrix& product, const Matrix& mask, const Index* rows, const Partition& k) {
    const MatrixView m = mask.view();
    const Array<Index> starts =
        executor_.starts_of(product.rows(), [=] LACUT_BODY(Index i) { return m.length(rows[i]); });
    Array<double> masked = filled(executor_, product.entries(), 0.0);
    executor_.for_each_in_segments(
        starts, starts.read_last(),
        [=, p = product.view(), start = starts.view(), label = k.labels.view(),
         out = masked.view()] LACUT_BODY(Index i, Index item) {
          const Index e = find_entry(p, i, label[m.columns[m.begin(rows[i]) + item - start[i]]]);
          if (e != kNone) atomic_store(&out[e], p.values[e]);
        });
    product.values = std::move(masked);
  }

 private:
  Executor<System>& executor_;
  Multiplier<System> multiplier_;
};

}  // namespace lacut::la::cuda
