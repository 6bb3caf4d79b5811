// From a stored value to the cost of an edge. Only the four basic operations are used, so the host
// and a device agree in every bit.
#pragma once

#include "lacut/segment.hpp"
#include "solver/interfaces/types.hpp"

namespace lacut::solver {

/// Costs are multiples of this, and logits are no larger than the second. So 64 costs have an exact
/// sum.
inline constexpr double kPixelCostStep = 0x1p-32;
inline constexpr double kLargestLogit = 0x1p14;

/// A classifier's 0 or 1 is no constraint, so probabilities are clipped.
inline constexpr double kLeastDoubt = 1e-6;
inline constexpr double kLargestLogOdds = 13.82;
/// A sigmoid or an interpolation in half precision can miss [0, 1] by about this much.
inline constexpr double kProbabilitySlack = 2e-3;

/// The bits of an IEEE 754 binary16.
struct Half {
  std::uint16_t bits;
};

LACUT_PORTABLE inline double value_of(bool flag) {
  return flag ? 1 : 0;
}
LACUT_PORTABLE inline double value_of(std::uint8_t shade) {
  return static_cast<float>(shade) / 255;
}
LACUT_PORTABLE inline double value_of(std::uint16_t shade) {
  return static_cast<float>(shade) / 65535;
}
LACUT_PORTABLE inline double value_of(double value) {
  return value;
}
LACUT_PORTABLE inline double value_of(Half half) {
  const std::int32_t exponent = half.bits >> 10 & 0x1F;
  const std::int32_t fraction = half.bits & 0x3FF;
  const std::int32_t float_exponent = exponent == 0x1F ? 0xFF : exponent + (127 - 15);
  const auto normal = std::bit_cast<float>(float_exponent << 23 | fraction << 13);
  const float size = la::select(exponent == 0, static_cast<float>(fraction) * 0x1p-24F, normal);
  return la::select(half.bits >> 15 == 0, size, -size);
}

LACUT_PORTABLE inline double clipped(double value, double least, double most) {
  const double raised = la::select(value < least, least, value);
  return la::select(raised > most, most, raised);
}

/// ln(p / q) = e ln 2 + 2 artanh((p − 2ᵉq) / (p + 2ᵉq)), for a p / 2ᵉq near 1. The difference of
/// two numbers' bits is their binary logarithm to within 0.09, and so gives e.
LACUT_PORTABLE inline double log_of_ratio(double p, double q) {
  constexpr double kLn2 = 0.6931471805599453;
  constexpr std::uint64_t kBias = 2048;  // keeps the difference positive
  const auto q_bits = std::bit_cast<std::uint64_t>(q);
  const std::uint64_t biased =
      (std::bit_cast<std::uint64_t>(p) - q_bits + (kBias << 52) + (std::uint64_t{1} << 51)) >> 52;
  const auto scaled = std::bit_cast<double>(q_bits + ((biased - kBias) << 52));
  // Vector units have no conversion from 64-bit integers.
  const double e =
      std::bit_cast<double>(std::bit_cast<std::uint64_t>(0x1p52) | biased) - (0x1p52 + kBias);
  const double s = (p - scaled) / (p + scaled);
  const double t = s * s;
  const double tt = t * t;
  // In pairs of terms, which do not wait for each other.
  const double head = (2 + t * (2.0 / 3)) + tt * (2.0 / 5 + t * (2.0 / 7));
  const double tail = (2.0 / 9 + t * (2.0 / 11)) + tt * (2.0 / 13);
  return e * kLn2 + s * (head + tt * tt * tail);
}

LACUT_PORTABLE inline double logit(double p) {
  return log_of_ratio(p, 1 - p);
}

/// 1 / (1 + e⁻ˣ), with e⁻ˣ as the 256th power of a Taylor polynomial.
LACUT_PORTABLE inline double sigmoid(double x) {
  constexpr double kSaturated = 40;
  constexpr int kSquarings = 8;
  constexpr int kTerms = 9;
  const double small = -clipped(x, -kSaturated, kSaturated) / (1 << kSquarings);
  double power = 1;
  for (int term = kTerms; term > 0; --term) power = 1 + power * small / term;
  for (int i = 0; i < kSquarings; ++i) power *= power;
  return 1 / (1 + power);
}

/// What is made of a probability p of belonging together.
enum class Measure {
  LogOdds,  ///< logit(p) − logit(bias)
  Margin,   ///< p − bias
};

struct PixelRule {
  bool are_logits = false;
  bool one_is_boundary = false;
  bool nan_is_no_edge = false;
  double bias = 0.5;
  double bias_logit = 0;

  LACUT_PORTABLE double least() const { return are_logits ? -kLargestLogit : -kProbabilitySlack; }
  LACUT_PORTABLE double most() const { return are_logits ? +kLargestLogit : 1 + kProbabilitySlack; }
  LACUT_PORTABLE bool accepts(double value) const { return value >= least() && value <= most(); }

  /// No cost of an accepted value up to this size is larger.
  LACUT_PORTABLE double largest_cost(double size) const {
    return (are_logits ? size : double{kLargestLogOdds}) + std::fabs(bias_logit);
  }

  /// Of a value that it accepts.
  template <Measure Wanted, bool AreLogits>
  LACUT_PORTABLE double measure(double value) const {
    constexpr double kNoFinerBits = 0x1.8p52 * kPixelCostStep;
    double exact = 0;
    if constexpr (AreLogits) {
      const double x = (one_is_boundary ? -1.0 : 1.0) * value;
      exact = Wanted == Measure::LogOdds ? x - bias_logit : sigmoid(x) - bias;
    } else {
      const double together =
          (one_is_boundary ? 1.0 : 0.0) + (one_is_boundary ? -1.0 : 1.0) * value;
      const double p = clipped(together, kLeastDoubt, 1 - kLeastDoubt);
      exact = Wanted == Measure::LogOdds ? logit(p) - bias_logit : p - bias;
    }
    return (exact + kNoFinerBits) - kNoFinerBits;
  }
};

/// The whole number for the cost of an edge. It is never 0, which stands for no edge.
LACUT_PORTABLE inline double on_diagonal(double cost, double scale) {
  constexpr double kWholeNumbersOnly = 0x1.8p52;
  const double whole = (cost * scale + kWholeNumbersOnly) - kWholeNumbersOnly;
  return whole != 0 ? whole : (cost > 0 ? 1.0 : -1.0);
}

}  // namespace lacut::solver
