// Loops over the entries of a matrix, in a shape that vectorises. Rows are short and uneven, so a
// plain loop over each would do neither that nor predict its own end.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "cpu/prefetch.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la::cpu {

inline constexpr Index kLanes = 8;

/// combine over term(entry) in one row. The lanes run on into the next rows, and are masked there.
template <class T, class Term, class Combine>
T fold_row(MatrixView a, Index entries, Index row, T zero, const Term& term, Combine combine) {
  const Index end = a.end(row);
  T total = zero;
  if (end > entries - kLanes) {
    for (Index e = a.begin(row); e < end; ++e) total = combine(total, term(a.entry(row, e)));
    return total;
  }
  std::array<T, kLanes> lanes;
  lanes.fill(zero);
  for (Index first = a.begin(row); first < end; first += kLanes) {
    const Index* columns = a.columns + first;
    const double* values = a.values + first;
#pragma omp simd
    for (Index lane = 0; lane < kLanes; ++lane) {
      const T value = term(Entry{row, columns[lane], values[lane]});
      lanes[lane] = combine(lanes[lane], lane < end - first ? value : zero);
    }
  }
  for (const T lane : lanes) total = combine(total, lane);
  return total;
}

/// Consecutive entries, regardless of where their rows end.
class EntryBatch {
 public:
  static constexpr Index kSize = 512;

  /// For batches from `first_entry` on.
  EntryBatch(MatrixView a, Index rows, Index first_entry)
      : a_(a), row_(row_of(a.offsets, rows, first_entry)) {}

  /// Calls visit(entry) for those of the next `count` entries for which keep(entry) holds.
  template <class Keep, class Visit>
  void for_each_where(Index first, Index count, const Keep& keep, const Visit& visit) {
    expand_rows(first, count);
    const Index* columns = a_.columns + first;
    const double* values = a_.values + first;
    std::array<std::uint8_t, kSize> kept{};
#pragma omp simd
    for (Index i = 0; i < count; ++i) kept[i] = keep(Entry{rows_[i], columns[i], values[i]});
    for (Index word = 0; word < count; word += kWordBits) {
      prefetch_span(columns + kSize + word, kWordBits);
      prefetch_span(values + kSize + word, kWordBits);
      for (std::uint64_t bits = to_bits(&kept[word]); bits != 0; bits &= bits - 1) {
        const Index i = word + std::countr_zero(bits);
        visit(Entry{rows_[i], columns[i], values[i]});
      }
    }
  }

 private:
  static constexpr Index kWordBits = 64;
  static constexpr Index kStride = 2 * kLanes;

  /// Each row writes whole strides, and the next row overwrites the excess.
  void expand_rows(Index first, Index count) {
    Index row = row_;
    for (Index begin = 0;; ++row) {
      const Index end = std::min(a_.end(row) - first, count);
      do {
        Index* stride = &rows_[begin];
#pragma omp simd
        for (Index i = 0; i < kStride; ++i) stride[i] = row;
        begin += kStride;
      } while (begin < end);
      if (end == count) break;
      begin = end;
    }
    row_ = row;
  }

  static std::uint64_t to_bits(const std::uint8_t* flags) {
    // The product gathers the lowest bit of each byte in its top byte.
    constexpr std::uint64_t kGather =
        std::endian::native == std::endian::little ? 0x0102040810204080 : 0x8040201008040201;
    std::uint64_t bits = 0;
    for (Index bit = 0; bit < kWordBits; bit += 8) {
      std::uint64_t bytes = 0;
      std::memcpy(&bytes, flags + bit, sizeof(bytes));
      bits |= (bytes * kGather >> 56U) << bit;
    }
    return bits;
  }

  MatrixView a_;
  Index row_;
  std::array<Index, kSize + kStride> rows_;
};

}  // namespace lacut::la::cpu
