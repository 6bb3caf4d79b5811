// How effort is shared between two ways of closing the gap, by what each has gained of late.
#pragma once

#include <cstdint>

namespace lacut::solver {

class Account {
 public:
  void book(std::int64_t steps, bool has_gained) {
    spent_ += steps;
    in_vain_ = has_gained ? 0 : in_vain_ + steps;
  }

  /// Two that both gain get equal steps. One that no longer does gets a quarter of the other's.
  bool goes_before(const Account& other) const { return debt() <= other.debt(); }

 private:
  std::int64_t debt() const {
    constexpr int kPenalty = 3;
    return spent_ + kPenalty * in_vain_;
  }

  std::int64_t spent_ = 0;
  std::int64_t in_vain_ = 0;  ///< since the last gain
};

}  // namespace lacut::solver
