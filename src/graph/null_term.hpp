// A cost for all pairs of nodes that takes no memory for the pairs.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lacut/la/precise_sum.hpp"
#include "lacut/options.hpp"

namespace lacut::detail {

/// −γ s sᵀ off the diagonal, with γ = factor / divisor and s ≥ 0. It repels if γ is positive.
struct NullTerm {
  double factor;
  double divisor;
  std::vector<double> sizes;

  double gamma() const { return factor / divisor; }

  // Σ sᵤ sᵥ over all pairs, over those inside clusters, and over those between. Labels lie below
  // the number of nodes.

  double on_all_pairs() const { return over_pairs(sizes); }

  double inside(std::span<const Node> labels) const {
    std::vector<double> before = zero_for_each(labels);
    la::PreciseSum sum;
    for (std::size_t node = 0; node < sizes.size(); ++node) {
      sum += before[labels[node]] * sizes[node];
      before[labels[node]] += sizes[node];
    }
    return sum.value();
  }

  double between(std::span<const Node> labels) const {
    std::vector<double> of_cluster = zero_for_each(labels);
    for (std::size_t node = 0; node < sizes.size(); ++node) of_cluster[labels[node]] += sizes[node];
    return over_pairs(of_cluster);
  }

 private:
  static std::vector<double> zero_for_each(std::span<const Node> labels) {
    return std::vector<double>(labels.empty() ? 0 : std::ranges::max(labels) + 1);
  }

  static double over_pairs(const std::vector<double>& all) {
    la::PreciseSum before;
    la::PreciseSum sum;
    for (const double size : all) {
      sum += before.value() * size;
      before += size;
    }
    return sum.value();
  }
};

/// The repulsion inside clusters and the attraction between them. That is the terms' part of the
/// objective up to a constant, but it is never negative, and small for any good clustering however
/// much all pairs cost together.
inline double penalty(std::span<const NullTerm> terms, std::span<const Node> labels) {
  double sum = 0;
  for (const NullTerm& term : terms)
    sum += term.gamma() * (term.factor >= 0 ? term.inside(labels) : -term.between(labels));
  return sum;
}

}  // namespace lacut::detail
