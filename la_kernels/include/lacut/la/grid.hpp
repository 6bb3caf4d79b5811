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
  /// A power of two, or 0 for the grid that leaves every value as it is.
  double scale = 1;
  /// Values of this size or more are constraints, and no part of any sum.
  double constraints_from = kInfinity;

  static Grid identity() { return {.scale = 0}; }

  LACUT_PORTABLE bool is_constraint(double value) const {
    return std::fabs(value) >= constraints_from;
  }

  /// The sign always survives. A negative constraint becomes −∞, which absorbs in any order. A
  /// positive one could meet it, and becomes 0.
  LACUT_PORTABLE double round(double value) const {
    // Adding this leaves no bits for a fraction, and needs no rounding instruction.
    constexpr double kWholeNumbersOnly = 0x1.8p52;
    if (scale == 0) return value;
    if (is_constraint(value)) return value > 0 ? 0 : -kInfinity;
    const double whole = (value * scale + kWholeNumbersOnly) - kWholeNumbersOnly;
    return whole != 0 || value == 0 ? whole : std::copysign(1.0, value);
  }
};

}  // namespace lacut::la
