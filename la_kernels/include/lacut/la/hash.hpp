// Hashes that settle ties.
#pragma once

#include "lacut/la/portable.hpp"

namespace lacut::la {

inline constexpr std::uint32_t kGoldenRatio = 0x9E3779B1U;
inline constexpr std::uint32_t kOddMixer = 0x85EBCA6BU;
inline constexpr std::uint32_t kInverseGoldenRatio = 0x0E8B2F51U;
inline constexpr std::uint32_t kInverseOddMixer = 0xA5CB9243U;
static_assert(kGoldenRatio * kInverseGoldenRatio == 1 && kOddMixer * kInverseOddMixer == 1);

/// A bijection of 32-bit words that looks random.
LACUT_PORTABLE inline std::uint32_t scramble(std::uint32_t word) {
  word *= kGoldenRatio;
  return (word ^ word >> 16U) * kOddMixer;
}

/// Symmetric, and distinct for the neighbours of one node, so it settles every tie in a row.
LACUT_PORTABLE inline std::uint32_t pair_hash(Index u, Index v, std::uint32_t seed) {
  return scramble(static_cast<std::uint32_t>(u) + static_cast<std::uint32_t>(v) + seed);
}

/// The v for which pair_hash(u, v, seed) is `hash`.
LACUT_PORTABLE inline Index other_of_pair(Index u, std::uint32_t hash, std::uint32_t seed) {
  hash *= kInverseOddMixer;
  const std::uint32_t sum = (hash ^ hash >> 16U) * kInverseGoldenRatio;
  return static_cast<Index>(sum - seed - static_cast<std::uint32_t>(u));
}

}  // namespace lacut::la
