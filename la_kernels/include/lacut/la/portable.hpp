// What a functor may use so that host threads and a GPU can both run it.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>

// LACUT_PORTABLE marks a function that loop bodies may call. LACUT_BODY marks a loop body, and any
// function that calls one: only the executor can run those. LACUT_EXACT_SUMS(a, b) stands before a
// loop whose sums a and b are the same in any order, so that it can be vectorised.
#ifdef __CUDACC__
#define LACUT_PORTABLE __host__ __device__
#define LACUT_BODY __device__
#define LACUT_EXACT_SUMS(...)
#else
#define LACUT_PRAGMA(text) _Pragma(#text)
#define LACUT_EXACT_SUMS(...) LACUT_PRAGMA(omp simd reduction(+ : __VA_ARGS__))
#define LACUT_PORTABLE
#define LACUT_BODY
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
  const Index* starts = nullptr;  ///< of each item's entries, if that is known

  Range(Index items) : count(items), work(items) {}  // NOLINT(google-explicit-constructor)
  Range(Index items, std::int64_t entries, const Index* first_entries = nullptr)
      : count(items), work(items + entries), starts(first_entries) {}
};

/// An item that may be unwanted. It is formed either way, so that collecting needs no branch.
template <class T>
struct Maybe {
  bool is_wanted;
  T item;
};

template <class T>
LACUT_PORTABLE Maybe<T> keep_if(bool is_wanted, const T& item) {
  return {is_wanted, item};
}

/// `a && b && …` and `condition ? a : b` without branches, for data that cannot be predicted.
template <class... Conditions>
LACUT_PORTABLE bool all_of(Conditions... conditions) {
  return (... & static_cast<int>(conditions)) != 0;
}

template <class T>
LACUT_PORTABLE T select(bool condition, T a, T b) {
#ifdef __CUDA_ARCH__
  return condition ? a : b;
#else
  using Bits = std::conditional_t<sizeof(T) == sizeof(Index), std::int32_t, std::int64_t>;
  const Bits difference = std::bit_cast<Bits>(a) ^ std::bit_cast<Bits>(b);
  return std::bit_cast<T>(std::bit_cast<Bits>(b) ^ (difference & -static_cast<Bits>(condition)));
#endif
}

/// max(value, 0), likewise.
LACUT_PORTABLE inline double positive_part(double value) {
  return select(std::bit_cast<std::int64_t>(value) >= 0, value, 0.0);
}

LACUT_PORTABLE inline int count_bits(std::uint32_t word) {
#ifdef __CUDA_ARCH__
  return __popc(word);
#else
  return std::popcount(word);
#endif
}

/// Its place, in a word that is not 0.
LACUT_PORTABLE inline int lowest_bit(std::uint64_t word) {
#ifdef __CUDA_ARCH__
  return __popcll(~word & (word - 1));
#else
  return std::countr_zero(word);
#endif
}

/// A hint for the host's caches.
LACUT_PORTABLE inline void prefetch([[maybe_unused]] const void* address) {
#ifndef __CUDA_ARCH__
  __builtin_prefetch(address);
  asm volatile("");  // or GCC drops every call of a function that only prefetches
#endif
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
  __atomic_store(address, &value, __ATOMIC_RELAXED);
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

/// Returns what the address held.
LACUT_PORTABLE inline std::int64_t atomic_add(std::int64_t* address, std::int64_t value) {
#ifdef __CUDA_ARCH__
  using Wide = unsigned long long;
  return static_cast<std::int64_t>(
      atomicAdd(reinterpret_cast<Wide*>(address), static_cast<Wide>(value)));
#else
  return __atomic_fetch_add(address, value, __ATOMIC_RELAXED);
#endif
}

LACUT_PORTABLE inline Index atomic_add(Index* address, Index value) {
#ifdef __CUDA_ARCH__
  return atomicAdd(address, value);
#else
  return __atomic_fetch_add(address, value, __ATOMIC_RELAXED);
#endif
}

/// Returns what the address held.
LACUT_PORTABLE inline std::uint64_t atomic_max(std::uint64_t* address, std::uint64_t value) {
#ifdef __CUDA_ARCH__
  using Wide = unsigned long long;
  return atomicMax(reinterpret_cast<Wide*>(address), static_cast<Wide>(value));
#else
  for (std::uint64_t held = atomic_load(address);; held = atomic_load(address)) {
    if (held >= value || compare_and_swap(address, held, value) == held) return held;
  }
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
