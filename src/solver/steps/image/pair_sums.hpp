// Nearby edges mostly join the same few pairs of nodes, so they are summed before they are listed.
#pragma once

#include "solver/steps/machine.hpp"

namespace lacut::solver {

/// A small hash table. When it fills, emit(Item{u, v, sum}) gets all that it holds, with u < v.
template <class Item, class Sum, class Emit>
class PairSums {
 public:
  LACUT_BODY explicit PairSums(Emit emit) : emit_(emit) {}

  LACUT_BODY void add(Index one, Index other, Sum term) {
    const std::uint64_t pair = static_cast<std::uint64_t>(std::min(one, other)) << 32U |
                               static_cast<std::uint32_t>(std::max(one, other));
    constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15;
    std::uint8_t cell = pair * kMixer >> (64 - kCellBits);
    while (places_[cell] != 0 && pairs_[places_[cell] - 1] != pair) ++cell;
    if (places_[cell] != 0) {
      sums_[places_[cell] - 1] = sums_[places_[cell] - 1] + term;
      return;
    }
    pairs_[size_] = pair;
    sums_[size_] = term;
    cells_[size_] = cell;
    places_[cell] = ++size_;
    if (size_ == kMostPairs) flush();
  }

  LACUT_BODY void flush() {
    for (int place = 0; place < size_; ++place) {
      emit_(Item{static_cast<Index>(pairs_[place] >> 32U), static_cast<Index>(pairs_[place]),
                 sums_[place]});
      places_[cells_[place]] = 0;
    }
    size_ = 0;
  }

 private:
  static constexpr unsigned kCellBits = 8;
  static constexpr int kMostPairs = 48;  ///< so that it fits the stack of a device's thread

  Emit emit_;
  std::array<std::uint8_t, 1U << kCellBits> places_{};  ///< of each cell's pair, from 1
  std::array<std::uint8_t, kMostPairs> cells_;
  std::array<std::uint64_t, kMostPairs> pairs_;
  std::array<Sum, kMostPairs> sums_;
  int size_ = 0;
};

}  // namespace lacut::solver
