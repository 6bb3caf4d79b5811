// What absent pairs cost on a level: Σ γ s sᵀ is taken off A, and K contracts s to Kᵀ s.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "graph/null_term.hpp"

namespace lacut::solver {

/// Sizes are whole numbers, so that their sums are exact. The first term repels and the second
/// attracts. One that is not used has γ = 0.
struct NullModel {
  using Sizes = std::array<double, 2>;

  std::array<double, 2> gammas{};
  std::vector<Sizes> sizes;

  /// For costs that are multiplied by `scale`.
  static NullModel rounded(std::span<const detail::NullTerm> terms, double scale);

  bool empty() const { return sizes.empty(); }
  /// What two disjoint sets of nodes repel each other by.
  double between(const Sizes& one, const Sizes& other) const {
    return gammas[0] * one[0] * other[0] + gammas[1] * one[1] * other[1];
  }
  NullModel contracted(std::span<const Node> labels, Node clusters) const;
  /// See detail::penalty.
  double penalty(std::span<const Node> labels, Node clusters) const;
};

}  // namespace lacut::solver
