// W⟨M⟩ = L Rᵀ, where L and R are S or S², from a library that has no masks. SpGEMM forms the rows
// of S² that the mask names, each once, and their dot products follow.
#pragma once

#include "cuda/blocks.hpp"
#include "cuda/multiplier.hpp"

namespace lacut::la::cuda {

/// A sorted row of S or of S².
struct FactorRow {
  const Index* columns;
  const std::uint32_t* counts;  ///< null if all are 1
  Index length;

  LACUT_BODY double count(Index i) const { return counts != nullptr ? counts[i] : 1; }
};

/// The two rows of a dot product. Each entry of the shorter is sought in the longer.
struct RowPair {
  FactorRow shorter;
  FactorRow longer;

  LACUT_BODY RowPair(const FactorRow& one, const FactorRow& other)
      : shorter(one.length <= other.length ? one : other),
        longer(one.length <= other.length ? other : one) {}

  /// The first entry of the longer row whose column is at least that of the shorter's entry i.
  LACUT_BODY Index seek(Index i, Index begin, Index end) const {
    const Index column = shorter.columns[i];
    return partition_point(begin, end, [&](Index at) { return longer.columns[at] < column; });
  }

  /// The same, where it most likely lies just behind `begin`.
  LACUT_BODY Index seek_near(Index i, Index begin) const {
    constexpr Index kNear = 4;
    const Index end = std::min(begin + kNear, longer.length);
    while (begin < end && longer.columns[begin] < shorter.columns[i]) ++begin;
    return begin < end ? begin : seek(i, begin, longer.length);
  }

  LACUT_BODY bool meet(Index i, Index j) const {
    return j < longer.length && longer.columns[j] == shorter.columns[i];
  }
};

LACUT_BODY inline FactorRow single_hop_row(CsrView<Width> s, Index row) {
  return {s.columns + s.begin(row), nullptr, s.length(row)};
}

/// Some rows of S². They are formed block by block, which keeps cuSPARSE's buffers small.
struct SquaredRows {
  Array<FactorRow> rows;  ///< set for the needed ones
  std::vector<Csr<std::uint32_t>> blocks;
};

/// The rows that a mask names, and the scalar products that each takes in S².
struct NeededRows {
  Array<Index> rows;
  Array<Index> starts;  ///< of their entries in S
  Array<Index> products;
  std::int64_t all_products = 0;
  Index entries = 0;

  Segments segments() const { return {starts.data(), rows.size(), entries}; }
};

template <class System>
NeededRows needed_rows(Executor<System>& executor, const WidthMatrix& matrix,
                       std::span<const MaskEntry> mask, bool at_both_ends) {
  Array<std::uint8_t> flags = filled<std::uint8_t>(executor, matrix.rows(), 0);
  std::uint8_t* flag = flags.data();
  executor.for_each(static_cast<Index>(mask.size()), [=, at = mask.data()] LACUT_BODY(Index i) {
    atomic_store<std::uint8_t>(flag + at[i].row, 1);
    if (at_both_ends) atomic_store<std::uint8_t>(flag + at[i].column, 1);
  });
  NeededRows needed;
  needed.rows =
      executor.indices_where(matrix.rows(), [=] LACUT_BODY(Index row) { return flag[row] != 0; });
  const Index count = needed.rows.size();
  const Index* row = needed.rows.data();
  const CsrView<Width> s = matrix.view();
  needed.starts = executor.starts_of(count, [=] LACUT_BODY(Index i) { return s.length(row[i]); });
  needed.entries = needed.starts.read_last();
  needed.products = Array<Index>(executor.memory(), count);
  const View<Index> products = needed.products.view();
  reduce_items(
      executor, needed.segments(), Index{0},
      [=, start = needed.starts.data()] LACUT_BODY(Index i, Index item) {
        return s.length(s.columns[s.begin(row[i]) + (item - start[i])]);
      },
      Plus{}, [=] LACUT_BODY(Index i, Index total) { products[i] = total; });
  needed.all_products = sum<std::int64_t>(
      executor, count, [=] LACUT_BODY(Index i) { return std::int64_t{products[i]}; });
  return needed;
}

template <class System>
void add_block(Executor<System>& executor, const Index* row, Matrix product, SquaredRows& squared) {
  Array<std::uint32_t> counts(executor.memory(), product.entries());
  const auto write = [row, p = product.view(), entries = product.entries(), rows = product.rows(),
                      count = counts.data(), out = squared.rows.view()] LACUT_BODY(Index i) {
    if (i < entries) count[i] = static_cast<std::uint32_t>(p.values[i]);
    if (i < rows) out[row[i]] = {p.columns + p.begin(i), count + p.begin(i), p.length(i)};
  };
  executor.for_each(std::max(product.entries(), product.rows()), write);
  squared.blocks.push_back({{}, std::move(product.columns), std::move(counts)});
}

template <class System>
SquaredRows square_rows(Executor<System>& executor, Multiplier<System>& multiplier,
                        const WidthMatrix& s, const NeededRows& needed) {
  constexpr double kBytesPerEntry = sizeof(Index) + sizeof(std::uint32_t);
  const Array<double> ones = filled(executor, s.entries(), 1.0);
  const Operand pattern(s.rows(), s.rows(), s.entries(),
                        {s.offsets.data(), s.columns.data(), ones.data()});
  SquaredRows squared{{executor.memory(), s.rows()}, {}};

  const Index count = needed.rows.size();
  const Index products = checked_index(needed.all_products);
  const Array<Index> product_starts = executor.starts_of(
      count, [of_row = needed.products.view()] LACUT_BODY(Index i) { return of_row[i]; });
  const BlockSizes& sizes = multiplier.sizes();
  const RowLimit limit{product_starts.data(), count, sizes.products(kBytesPerEntry * products),
                       sizes.most_rows()};
  const std::vector<RowCut> cuts =
      cut_rows(executor, limit, needed.starts.data(), {count, products, needed.entries});
  const Rows rows{needed.segments(), pattern.view, needed.rows.data()};
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    // S(rows, :) S
    Matrix product =
        multiplier.multiply({gather_rows(executor, rows, cuts[i - 1], cuts[i]), s.rows()}, pattern,
                            cuts[i].item - cuts[i - 1].item);
    add_block(executor, rows.list + cuts[i - 1].row, std::move(product), squared);
  }
  return squared;
}

/// L and R at each position of a mask.
struct Factors {
  CsrView<Width> s;
  const FactorRow* squared;
  const MaskEntry* mask;
  int hops;

  LACUT_BODY RowPair at(Index i) const {
    return {hops >= 3 ? squared[mask[i].row] : single_hop_row(s, mask[i].row),
            hops == 4 ? squared[mask[i].column] : single_hop_row(s, mask[i].column)};
  }
};

template <class System>
void multiply_at_mask(Executor<System>& executor, Factors factors, Index positions, double* out) {
  constexpr std::int64_t kMostTerms = 1 << 22;
  const auto terms_at = [factors] LACUT_BODY(Index i) { return factors.at(i).shorter.length; };
  in_batches(executor, 0, positions, kMostTerms, terms_at, [&](Index first, Segments terms) {
    const auto term = [=] LACUT_BODY(Index position, Index item) {
      const RowPair rows = factors.at(first + position);
      const Index i = item - terms.starts[position];
      const Index j = rows.seek(i, 0, rows.longer.length);
      return rows.meet(i, j) ? rows.shorter.count(i) * rows.longer.count(j) : 0;
    };
    reduce_items(executor, terms, 0.0, term, Plus{},
                 [=] LACUT_BODY(Index position, double total) { out[first + position] = total; });
  });
}

template <class System>
void count_walks(Executor<System>& executor, Multiplier<System>& multiplier,
                 const WidthMatrix& matrix, std::span<const MaskEntry> mask, int hops,
                 double* counts) {
  SquaredRows squared;
  if (hops > 2) {
    // The rows of S² for a part of the mask are kept at once, at up to 8 bytes a product. Parts
    // that are no smaller than this keep the work on a dense graph, where each needs all rows, low.
    constexpr double kBlocksAlwaysKept = 32;
    constexpr double kMostKept = 1 << 30;
    const double most_products = std::min(
        std::max<double>(kBlocksAlwaysKept * multiplier.sizes().within_limits(0), matrix.entries()),
        kMostKept);
    NeededRows needed = needed_rows(executor, matrix, mask, hops == 4);
    if (static_cast<double>(needed.all_products) > most_products && mask.size() > 1) {
      needed = {};
      const std::size_t half = mask.size() / 2;
      count_walks(executor, multiplier, matrix, mask.first(half), hops, counts);
      count_walks(executor, multiplier, matrix, mask.subspan(half), hops, counts + half);
      return;
    }
    squared = square_rows(executor, multiplier, matrix, needed);
  }
  multiply_at_mask(executor, Factors{matrix.view(), squared.rows.data(), mask.data(), hops},
                   static_cast<Index>(mask.size()), counts);
}

}  // namespace lacut::la::cuda
