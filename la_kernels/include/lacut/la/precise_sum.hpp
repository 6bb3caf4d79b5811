// A sum with twice a double's precision, so that the order of its terms does not show.
#pragma once

#include "lacut/la/portable.hpp"

namespace lacut::la {

struct PreciseSum {
  double high = 0;
  double low = 0;

  /// Knuth's two-sum.
  LACUT_PORTABLE PreciseSum operator+(const PreciseSum& other) const {
    const double sum = high + other.high;
    const double taken = sum - high;
    const double error = (high - (sum - taken)) + (other.high - taken);
    return {sum, low + (other.low + error)};
  }
  PreciseSum& operator+=(double term) { return *this = *this + PreciseSum{term}; }
  double value() const { return high + low; }
};

}  // namespace lacut::la
