#include "verify/long_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace lacut::verification {
namespace {

constexpr std::int64_t kDigitMask = 0xFFFFFFFF;
constexpr int kMantissaBits = std::numeric_limits<double>::digits;

}  // namespace

void LongSum::add(std::int64_t whole, int exponent) {
  const int place = (exponent - kLeastExponent) / kDigitBits;
  const int shift = (exponent - kLeastExponent) % kDigitBits;
  const std::int64_t low = (whole & kDigitMask) << shift;
  const std::int64_t high = ((whole >> kDigitBits) << shift) + (low >> kDigitBits);
  digits_[place] += low & kDigitMask;
  digits_[place + 1] += high & kDigitMask;
  digits_[place + 2] += high >> kDigitBits;
}

void LongSum::add(double value) {
  constexpr std::int64_t kLeadingOne = std::int64_t{1} << (kMantissaBits - 1);
  const auto bits = std::bit_cast<std::int64_t>(std::fabs(value));
  const auto biased = static_cast<int>(bits / kLeadingOne);
  const std::int64_t mantissa = bits % kLeadingOne + (biased > 0 ? kLeadingOne : 0);
  add(value < 0 ? -mantissa : mantissa, kLeastExponent + std::max(biased - 1, 0));
}

void LongSum::subtract(const LongSum& other) {
  const Digits small = carried(other.digits_);
  digits_ = carried(digits_);
  for (std::size_t place = 0; place < kDigits; ++place) digits_[place] -= small[place];
}

/// Only the last digit is then negative, and only if the sum is.
LongSum::Digits LongSum::carried(Digits digits) {
  for (std::size_t place = 0; place + 1 < kDigits; ++place) {
    digits[place + 1] += digits[place] >> kDigitBits;
    digits[place] &= kDigitMask;
  }
  return digits;
}

LongSum::Truncated LongSum::truncated() const {
  Digits size = carried(digits_);
  Truncated result{.is_negative = size.back() < 0};
  if (result.is_negative) {
    for (std::int64_t& digit : size) digit = -digit;
    size = carried(size);
  }
  const auto bit = [&](int place) { return size[place / kDigitBits] >> place % kDigitBits & 1; };
  int top = kDigits * kDigitBits - 1;
  while (top > 0 && bit(top) == 0) --top;
  const int last = std::max(top + 1 - kMantissaBits, 0);
  for (int place = top; place >= last; --place) result.mantissa = 2 * result.mantissa + bit(place);
  result.exponent = last + kLeastExponent;
  result.has_half = last > 0 && bit(last - 1) != 0;
  for (int place = 0; place < last - 1; ++place) result.has_more |= bit(place) != 0;
  return result;
}

double LongSum::below() const {
  const Truncated size = truncated();
  const bool is_cut = size.has_half || size.has_more;
  const std::int64_t mantissa = size.is_negative ? -size.mantissa - int{is_cut} : size.mantissa;
  return std::min(std::ldexp(static_cast<double>(mantissa), size.exponent),
                  std::numeric_limits<double>::max());
}

double LongSum::nearest() const {
  const Truncated size = truncated();
  const bool goes_up = size.has_half && (size.has_more || size.mantissa % 2 != 0);
  const std::int64_t mantissa = size.mantissa + int{goes_up};
  return std::ldexp(static_cast<double>(size.is_negative ? -mantissa : mantissa), size.exponent);
}

}  // namespace lacut::verification
