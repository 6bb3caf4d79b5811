// Powers from the operations that IEEE 754 rounds exactly. Those of the C library differ between
// systems in their last bits, and annealing would make other clusterings of that.
#pragma once

#include <cmath>

namespace lacut::solver {

/// eˣ = (e^(x/64))⁶⁴, by five terms of the series. For −9 ≤ x ≤ 0 it is within 0.004 %.
inline double exponential(double x) {
  constexpr int kSquarings = 6;
  const double y = x / (1U << kSquarings);
  double power = 1 + y * (1 + y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24))));
  for (int i = 0; i < kSquarings; ++i) power *= power;
  return power;
}

/// For an exponent in [0, 1): a square root of the base for each of its first binary digits.
inline double fractional_power(double base, double exponent) {
  constexpr int kDigits = 24;
  double power = 1;
  for (int digit = 0; digit < kDigits; ++digit) {
    base = std::sqrt(base);
    exponent *= 2;
    if (exponent < 1) continue;
    power *= base;
    exponent -= 1;
  }
  return power;
}

}  // namespace lacut::solver
