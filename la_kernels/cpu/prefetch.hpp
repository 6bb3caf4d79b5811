// Hints for the caches, where a loop reads in an order that the hardware cannot foresee.
#pragma once

#include "lacut/la/portable.hpp"

namespace lacut::la::cpu {

/// This many rows ahead is enough.
inline constexpr Index kPrefetchDistance = 16;

/// As much of a row as is fetched ahead.
inline constexpr Index kPrefetchedEntries = 24;

template <class T>
void prefetch_span(const T* first, Index count) {
  constexpr Index kPerCacheLine = 64 / sizeof(T);
  for (Index i = 0; i < count; i += kPerCacheLine) prefetch(first + i);
}

}  // namespace lacut::la::cpu
