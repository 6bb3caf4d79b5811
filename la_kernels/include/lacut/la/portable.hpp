// What a functor may use so that OpenMP and Thrust can both run it.
#pragma once

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>

#ifdef __CUDACC__
#define LACUT_PORTABLE __host__ __device__
#else
#define LACUT_PORTABLE
#endif

namespace lacut::la {

/// 32 bits, which every cuSPARSE version takes and which halves the memory traffic.
using Index = std::int32_t;

inline constexpr Index kNone = -1;
inline constexpr Index kMaxIndex = std::numeric_limits<Index>::max();

/// A library underneath failed, or a size is beyond the index type.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline Index checked_index(std::int64_t count) {
  if (count >= kMaxIndex) {
    throw Failure("an array of " + std::to_string(count) +
                  " entries exceeds the 32-bit index type");
  }
  return static_cast<Index>(count);
}

/// The items 0 … count − 1 of a loop, and about how many entries it reads in all.
struct Range {
  Index count;
  std::int64_t work;

  Range(Index items) : count(items), work(items) {}  // NOLINT(google-explicit-constructor)
  Range(Index items, std::int64_t entries) : count(items), work(items + entries) {}
};

/// Takes the output of one item of `collect`. Past its capacity it only counts.
template <class T>
struct Sink {
  T* items = nullptr;
  Index capacity = 0;
  Index count = 0;

  LACUT_PORTABLE void push(const T& item) {
    if (count < capacity) items[count] = item;
    ++count;
  }

  /// For a condition that cannot be predicted: an unwanted item is overwritten by the next.
  LACUT_PORTABLE void push_if(bool wanted, const T& item) {
    if (count < capacity) items[count] = item;
    count += static_cast<Index>(wanted);
  }
};

/// `a && b && …` and `condition ? a : b` without branches, for data that cannot be predicted.
template <class... Conditions>
LACUT_PORTABLE bool all_of(Conditions... conditions) {
  return (... & static_cast<int>(conditions)) != 0;
}

LACUT_PORTABLE inline Index select(bool condition, Index a, Index b) {
  return b ^ ((a ^ b) & -static_cast<Index>(condition));
}

/// A hint for the host's caches. A GPU hides the wait behind other threads.
LACUT_PORTABLE inline void prefetch([[maybe_unused]] const void* address) {
#ifndef __CUDA_ARCH__
  __builtin_prefetch(address);
  asm volatile("");  // or GCC drops every call of a function that only prefetches
#endif
}

template <class T>
LACUT_PORTABLE void prefetch_span(const T* first, Index count) {
  constexpr Index kPerCacheLine = 64 / sizeof(T);
  for (Index i = 0; i < count; i += kPerCacheLine) prefetch(first + i);
}

template <class T>
LACUT_PORTABLE T atomic_load(const T* address) {
#ifdef __CUDA_ARCH__
  return *static_cast<const volatile T*>(address);
#else
  return __atomic_load_n(address, __ATOMIC_RELAXED);
#endif
}

template <class T>
LACUT_PORTABLE void atomic_store(T* address, T value) {
#ifdef __CUDA_ARCH__
  *static_cast<volatile T*>(address) = value;
#else
  __atomic_store_n(address, value, __ATOMIC_RELAXED);
#endif
}

/// Stores `desired` if the address holds `expected`, and returns what it held.
template <class T>
LACUT_PORTABLE T compare_and_swap(T* address, T expected, T desired) {
#ifdef __CUDA_ARCH__
  if constexpr (sizeof(T) == sizeof(int)) {
    return atomicCAS(address, expected, desired);
  } else {
    using Wide = unsigned long long;
    return static_cast<T>(atomicCAS(reinterpret_cast<Wide*>(address), static_cast<Wide>(expected),
                                    static_cast<Wide>(desired)));
  }
#else
  __atomic_compare_exchange_n(address, &expected, desired, false, __ATOMIC_RELAXED,
                              __ATOMIC_RELAXED);
  return expected;
#endif
}

LACUT_PORTABLE inline void atomic_add(std::int64_t* address, std::int64_t value) {
#ifdef __CUDA_ARCH__
  using Wide = unsigned long long;
  atomicAdd(reinterpret_cast<Wide*>(address), static_cast<Wide>(value));
#else
  __atomic_fetch_add(address, value, __ATOMIC_RELAXED);
#endif
}

/// Stores `candidate` for as long as `beats(candidate, stored)` holds.
template <class T, class Beats>
LACUT_PORTABLE void atomic_keep_best(T* address, T candidate, Beats beats) {
  T stored = atomic_load(address);
  while (beats(candidate, stored)) {
    const T found = compare_and_swap(address, stored, candidate);
    if (found == stored) return;
    stored = found;
  }
}

}  // namespace lacut::la
