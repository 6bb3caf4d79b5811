// How work is shared between two ways of closing the gap, by what each has gained of late.
#pragma once

#include <array>
#include <cstdint>

namespace lacut::solver {

class Turns {
 public:
  /// Two that both gain get equal work. One that no longer does gets a quarter of the other's.
  bool is_first_next() const { return debt(0) <= debt(1); }

  /// Of the turn that was next.
  void book(std::int64_t work, bool has_gained) {
    const std::size_t way = is_first_next() ? 0 : 1;
    spent_[way] += work;
    in_vain_[way] = has_gained ? 0 : in_vain_[way] + work;
  }

 private:
  std::int64_t debt(std::size_t way) const { return spent_[way] + 3 * in_vain_[way]; }

  std::array<std::int64_t, 2> spent_{};
  std::array<std::int64_t, 2> in_vain_{};  ///< since the last gain
};

}  // namespace lacut::solver
