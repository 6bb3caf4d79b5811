// Costs from probabilities.
#pragma once

#include <algorithm>
#include <cmath>

#include "graph/message.hpp"
#include "lacut/error.hpp"

namespace lacut {

/// logit(p) − logit(bias): positive where p exceeds the bias. A classifier's 0 or 1 is no
/// constraint, so p is clipped first.
inline double log_odds(double p, double bias) {
  constexpr double kLeastDoubt = 1e-6;
  p = std::clamp(p, kLeastDoubt, 1 - kLeastDoubt);
  return std::log(p * (1 - bias) / ((1 - p) * bias));
}

inline bool is_probability(double p) {
  return p >= 0 && p <= 1;
}

inline void check_bias(double bias) {
  if (!(bias > 0 && bias < 1)) {
    throw InvalidInput(text("bias must lie strictly between 0 and 1, but is ", bias));
  }
}

}  // namespace lacut
