// A sum without rounding.
#pragma once

#include <cmath>
#include <vector>

namespace lacut::reference {

/// The terms are kept as doubles that do not overlap, so nothing is lost before the end (Shewchuk).
class ExactSum {
 public:
  void add(double term) {
    std::size_t kept = 0;
    for (double part : parts_) {
      if (std::fabs(term) < std::fabs(part)) std::swap(term, part);
      const double high = term + part;
      const double low = part - (high - term);
      if (low != 0) parts_[kept++] = low;
      term = high;
    }
    parts_.resize(kept);
    parts_.push_back(term);
  }

  double value() const {
    double rest = 0;
    for (std::size_t i = 0; i + 1 < parts_.size(); ++i) rest += parts_[i];
    return parts_.back() + rest;
  }

 private:
  std::vector<double> parts_{0};
};

}  // namespace lacut::reference
