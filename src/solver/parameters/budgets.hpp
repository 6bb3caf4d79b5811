// Budgets count work and not seconds, so that results repeat exactly.
#pragma once

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

/// Work: a constant, plus a multiple of the graph's size. 10⁸ take about a third of a second.
struct Budget {
  double constant = 0;
  double per_entry = 0;
  /// A smaller graph has few clusterings worth trying, and gets only a part of the constant.
  double entries_for_all = 4500;

  bool is_none() const { return constant == 0 && per_entry == 0; }
  std::int64_t on(const Matrix& a) const {
    const auto entries = static_cast<double>(a.row_range().work);
    const double share = std::min(entries / entries_for_all, 1.0);
    return static_cast<std::int64_t>(share * share * constant + per_entry * entries);
  }
};

/// Of the attempts of `fast`, and of the parts of `balanced`. These suit a level that has all its
/// costs in A.
struct Budgets {
  /// A few milliseconds, in which a small graph gets from one V-cycle to below greedy joining.
  Budget fast{1e6, 0, 2000};
  /// Dense graphs gain more from this than from anything else.
  Budget annealing{7e7, 50};
  /// Superpixel graphs converge within the constant. On pixel graphs this is half of the time.
  Budget bound{1.3e8, 16};
  /// One recombination on a large graph, and dozens on a small one.
  Budget attempts{2e7, 5};
};

}  // namespace lacut::solver
