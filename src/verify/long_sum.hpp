// A sum of doubles and scaled integers without any rounding, as one long fixed-point number.
#pragma once

#include <array>
#include <cstdint>

namespace lacut::verification {

/// It takes 2³¹ terms.
class LongSum {
 public:
  /// Adds whole · 2^exponent, for an exponent from −1074 to 1023.
  void add(std::int64_t whole, int exponent);
  /// A finite one.
  void add(double value);
  void subtract(const LongSum& other);

  /// The largest double that does not exceed it.
  double below() const;
  double nearest() const;

 private:
  static constexpr int kLeastExponent = -1074;
  static constexpr int kDigitBits = 32;
  static constexpr std::size_t kDigits = 72;

  using Digits = std::array<std::int64_t, kDigits>;

  /// Its size, cut off after 53 bits.
  struct Truncated {
    bool is_negative = false;
    std::int64_t mantissa = 0;
    int exponent = 0;
    bool has_half = false;  ///< the first bit that was cut off
    bool has_more = false;  ///< any other
  };

  static Digits carried(Digits digits);
  Truncated truncated() const;

  Digits digits_{};  ///< each may be of any size and sign
};

}  // namespace lacut::verification
