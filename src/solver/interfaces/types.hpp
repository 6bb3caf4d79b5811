// What all steps speak of.
//
// Costs are whole numbers (see la::Grid), or −∞ for a cannot-link edge. A partition that a step
// returns numbers its clusters by their first node, unless the step says otherwise.
#pragma once

#include <functional>

#include "lacut/la/products.hpp"

namespace lacut::solver {

using la::Array;
using la::Entry;
using la::Index;
using la::kNone;
using la::Matrix;
using la::MatrixView;
using la::Partition;
using la::View;
using Cost = double;
using Seed = std::uint32_t;
using Edges = la::Coordinates;

inline constexpr Cost kCannotLink = -la::kInfinity;

/// Polled inside long steps. Once it holds, a step returns at once, with a valid but poorer result.
struct Stop {
  std::function<bool()> is_due = [] { return false; };

  /// A step on so few entries or pixels is over within some tens of milliseconds.
  static constexpr Index kFewItems = 1 << 21;

  bool cuts_short(Index items) const { return items > kFewItems && is_due(); }
  bool cuts_short(const Matrix& a) const { return cuts_short(a.entries()); }
  /// In a step that cannot be cut short, for a caller whose poll throws.
  void poll(Index items) const { cuts_short(items); }
};

}  // namespace lacut::solver
