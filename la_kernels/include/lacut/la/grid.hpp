// Rounding of values to whole numbers. Sums of those are exact in doubles, so the order of
// additions, which threads and libraries choose as they like, cannot change a result.
#pragma once

#include <array>
#include <cmath>

#include "lacut/la/portable.hpp"

namespace lacut::la {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The rounded magnitudes sum to less than this, which leaves 7 of a double's 53 bits as headroom.
inline constexpr double kGridTotal = 0x1p46;

struct Grid {
  /// Magnitudes from `least` up are multiplied by the power of two `scale`.
  struct Tier {
    double least = 0;
    double scale = 1;
  };

  /// There is more than one tier only if some values dwarf the sum of all smaller ones. The later
  /// tiers have smaller scales, which keep them dominant without drowning the rest.
  static constexpr int kMaxTiers = 4;
  std::array<Tier, kMaxTiers> tiers{};
  int tier_count = 1;

  /// The grid that leaves every value as it is.
  static Grid identity() { return {.tier_count = 0}; }

  LACUT_PORTABLE double scale_of(double value) const {
    double scale = tiers[0].scale;
    for (int tier = 1; tier < tier_count; ++tier) {
      if (std::fabs(value) >= tiers[tier].least) scale = tiers[tier].scale;
    }
    return scale;
  }

  /// −∞ stays, since it absorbs in any order. +∞ could meet it, and becomes 0.
  LACUT_PORTABLE double round(double value) const {
    // Adding this leaves no bits for a fraction, and needs no rounding instruction.
    constexpr double kWholeNumbersOnly = 0x1.8p52;
    if (tier_count == 0) return value;
    if (value == kInfinity) return 0;
    return (value * scale_of(value) + kWholeNumbersOnly) - kWholeNumbersOnly;
  }
};

}  // namespace lacut::la
