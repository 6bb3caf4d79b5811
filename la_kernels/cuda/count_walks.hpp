// W⟨M⟩ = L Rᵀ, where L and R are S or S², from a library that has no masks. SpGEMM forms the rows
// of S² that the mask names, each once, and their dot products follow.
#pragma once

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

LACUT_BODY inline FactorRow plain_row(CsrView<Width> s, Index row) {
  return {s.columns + s.begin(row), nullptr, s.length(row)};
}

/// Some rows of S². They are formed block by block, which keeps cuSPARSE's buffers small.
struct SquaredRows {
  Array<FactorRow> rows;  ///< set for the needed ones
  std::vector<Csr<std::uint32_t>> blocks;
};

template <class System>
Array<std::uint8_t> needed_rows(Executor<System>& executor, Index rows,
                                std::span<const MaskEntry> mask, bool at_both_ends) {
  Array<std::uint8_t> flags = filled<std::uint8_t>(executor, rows, 0);
  executor.for_each(static_cast<Index>(mask.size()),
                    [at_both_ends, at = mask.data(), flag = flags.data()] LACUT_BODY(Index i) {
                      atomic_store<std::uint8_t>(flag + at[i].row, 1);
                      if (at_both_ends) atomic_store<std::uint8_t>(flag + at[i].column, 1);
                    });
  return flags;
}

/// The scalar products that those rows of S² take.
template <class System>
std::int64_t products_for(Executor<System>& executor, const WidthMatrix& matrix,
                          const Array<std::uint8_t>& flags) {
  return sum<std::int64_t>(
      executor, matrix.entries(),
      [s = matrix.view(), rows = matrix.rows(), is_needed = flags.view()] LACUT_BODY(Index e) {
        return std::int64_t{is_needed[row_of(s.offsets, rows, e)] != 0 ? s.length(s.columns[e])
                                                                       : 0};
      });
}

template <class System>
void add_block(Executor<System>& executor, const RowSet& set, Matrix product,
               SquaredRows& squared) {
  Array<std::uint32_t> counts(executor.memory(), product.entries());
  const auto write = [p = product.view(), entries = product.entries(), rows = product.rows(),
                      row = set.rows.view(), count = counts.data(),
                      out = squared.rows.view()] LACUT_BODY(Index i) {
    if (i < entries) count[i] = static_cast<std::uint32_t>(p.values[i]);
    if (i < rows) out[row[i]] = {p.columns + p.begin(i), count + p.begin(i), p.length(i)};
  };
  executor.for_each(std::max(product.entries(), product.rows()), write);
  squared.blocks.push_back({{}, std::move(product.columns), std::move(counts)});
}

template <class System>
SquaredRows square_rows(Executor<System>& executor, Multiplier<System>& multiplier,
                        const WidthMatrix& s, const Array<std::uint8_t>& flags,
                        std::int64_t products) {
  constexpr std::int64_t kProductsInSmallBlock = 1 << 18;
  const std::int64_t blocks =
      products / std::max<std::int64_t>(kProductsInSmallBlock, s.entries() / 3) + 1;
  const Matrix pattern{s.offsets.clone(), s.columns.clone(), filled(executor, s.entries(), 1.0)};
  SquaredRows squared{{executor.memory(), s.rows()}, {}};
  for (std::int64_t block = 0; block < blocks; ++block) {
    const auto first = static_cast<Index>(s.rows() * block / blocks);
    const auto end = static_cast<Index>(s.rows() * (block + 1) / blocks);
    RowSet set = executor.select_rows(pattern, end - first,
                                      [first, is_needed = flags.view()] LACUT_BODY(Index i) {
                                        return keep_if(is_needed[first + i] != 0, first + i);
                                      });
    if (executor.count(set) == 0) continue;
    // S(rows, :) S
    Matrix product =
        multiplier.multiply({gather_rows(executor, set), s.rows()}, {pattern, s.rows()});
    add_block(executor, set, std::move(product), squared);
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
    return {hops >= 3 ? squared[mask[i].row] : plain_row(s, mask[i].row),
            hops == 4 ? squared[mask[i].column] : plain_row(s, mask[i].column)};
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
    // Where S has long rows, S² can be full. Halving the mask then keeps memory linear.
    constexpr std::int64_t kMostGrowth = 32;
    constexpr std::int64_t kProductsAlwaysAllowed = 1 << 24;
    const Array<std::uint8_t> flags = needed_rows(executor, matrix.rows(), mask, hops == 4);
    const std::int64_t products = products_for(executor, matrix, flags);
    if (products > kProductsAlwaysAllowed + kMostGrowth * matrix.entries()) {
      const std::size_t half = mask.size() / 2;
      count_walks(executor, multiplier, matrix, mask.first(half), hops, counts);
      count_walks(executor, multiplier, matrix, mask.subspan(half), hops, counts + half);
      return;
    }
    squared = square_rows(executor, multiplier, matrix, flags, products);
  }
  multiply_at_mask(executor, Factors{matrix.view(), squared.rows.data(), mask.data(), hops},
                   static_cast<Index>(mask.size()), counts);
}

}  // namespace lacut::la::cuda
