// The second pass of a sort by row: the items of one row, by the rest of their key.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

#include "lacut/la/portable.hpp"

namespace lacut::la::cpu {

template <class T>
void sort_by_insertion(std::span<T> row) {
  for (auto next = row.begin(); next != row.end(); ++next) {
    const T item = *next;
    auto hole = next;
    for (; hole != row.begin() && item < hole[-1]; --hole) *hole = hole[-1];
    *hole = item;
  }
}

/// A radix sort by all indices of the key but the first, from the last digit on.
template <class T>
void sort_by_digits(std::span<T> row, Index bound, T* spare) {
  constexpr int kDigitBits = 6;
  std::span<T> from = row;
  std::span<T> to(spare, row.size());
  for (std::size_t place = T{}.sort_key().size() - 1; place > 0; --place) {
    for (int shift = 0; (std::int64_t{bound} - 1) >> shift > 0; shift += kDigitBits) {
      std::array<Index, 1 << kDigitBits> next{};
      const auto digit = [=](const T& item) {
        return (item.sort_key()[place] >> shift) % (1U << kDigitBits);
      };
      for (const T& item : from) ++next[digit(item)];
      std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
      for (const T& item : from) to[next[digit(item)]++] = item;
      std::swap(from, to);
    }
  }
  if (from.data() != row.data()) std::ranges::copy(from, row.begin());
}

/// Most rows are short and nearly in order, which suits insertion. `spare` has room for the row.
template <class T>
void sort_row(std::span<T> row, Index bound, T* spare) {
  constexpr std::size_t kLongestInserted = 32;
  if (row.size() <= kLongestInserted) {
    sort_by_insertion(row);
  } else if (!std::is_sorted(row.begin(), row.end())) {
    sort_by_digits(row, bound, spare);
  }
}

}  // namespace lacut::la::cpu
