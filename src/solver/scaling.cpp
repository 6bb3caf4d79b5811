#include "solver/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lacut::solver {
namespace {

struct Tolerances {
  /// Of a proof on costs with fractions, as a share of the ordinary costs' Σ |c|. An LP solver
  /// gives no more digits, and branching for the rest would take very long.
  double proof = 1e-9;
  /// Rounding beyond this share of it proves nothing. One scale stays within that up to 10⁹ edges,
  /// unless a few huge costs set it.
  double rounding = 1e-4;
};
constexpr Tolerances kTolerances;

/// The costs between two gaps of 2¹⁶ or more, in ascending order. Most inputs have one such tier.
std::vector<Magnitudes> tiers_of(InputSteps& input, const Edges& edges, const Survey& survey) {
  constexpr int kExponentBias = 1023;
  constexpr int kEmptyBands = 2;
  std::vector<Magnitudes> tiers;
  double from = 0;
  int previous = -1;
  for (int band = 0; band < Survey::kBands; ++band) {
    if (((survey.bands[band / 64] >> (band % 64)) & 1U) == 0) continue;
    if (previous >= 0 && band - previous > kEmptyBands) {
      const double below = std::ldexp(1.0, band * Survey::kExponentsPerBand - kExponentBias);
      tiers.push_back(input.magnitudes(edges, std::exchange(from, below), below));
    }
    previous = band;
  }
  tiers.push_back(input.magnitudes(edges, from, la::kInfinity));
  return tiers;
}

double total_of(std::span<const Magnitudes> tiers) {
  double total = 0;
  for (const Magnitudes& tier : tiers) total += tier.total;
  return total;
}

/// Σ |c| up to the tier of the median cost.
double ordinary_total(std::span<const Magnitudes> tiers) {
  std::int64_t larger = 0;
  for (const Magnitudes& tier : tiers) larger += tier.count;
  std::size_t taken = 0;
  for (std::int64_t smaller = 0; smaller < larger; ++taken) {
    smaller += tiers[taken].count;
    larger -= tiers[taken].count;
  }
  return total_of(tiers.first(taken));
}

/// Of the power of two that brings a total to just under the grid's.
int exponent_for(double total) {
  constexpr int kLargestExponent = 1000;  // the scale and its inverse must both be doubles
  return total > 0 ? std::min(std::ilogb(la::kGridTotal) - std::ilogb(total) - 1, kLargestExponent)
                   : 0;
}

bool is_whole(const detail::NullTerm& term) {
  const auto has_no_fraction = [](double value) { return value == std::trunc(value); };
  return has_no_fraction(term.gamma()) && std::ranges::all_of(term.sizes, has_no_fraction);
}

bool can_all_be_satisfied(InputSteps& input, const Problem& problem, double from) {
  const Partition groups = input.must_link_groups(problem.base_edges(), from);
  return input.broken_constraint(problem.edges, from, groups) == kNone;
}

}  // namespace

Scaling::Scaling(InputSteps& input, const Problem& problem, const Survey& survey) {
  const bool are_whole = survey.fractions == 0 && std::ranges::all_of(problem.null_model, is_whole);
  // A good clustering pays less of the repelling term than it gains, so the scale ignores that.
  double on_all_pairs = 0;
  double attraction = 0;
  for (const detail::NullTerm& term : problem.null_model) {
    const double sum = term.gamma() * term.on_all_pairs();
    on_all_pairs += std::fabs(sum);
    attraction -= std::min(sum, 0.0);
  }
  std::vector<Magnitudes> tiers = tiers_of(input, problem.edges, survey);
  // If the costs are whole, a constraint is only needed where one scale would round them. Then it
  // is worth trying for all of them.
  const bool is_exact = are_whole && total_of(tiers) < la::kGridTotal;
  for (std::size_t first = are_whole ? 0 : 1; first < tiers.size() && !is_exact; ++first) {
    const double from = tiers[first].least;
    if (from <= 2 * (total_of(std::span(tiers).first(first)) + on_all_pairs) ||
        !can_all_be_satisfied(input, problem, from))
      continue;
    grid_.constraints_from = from;
    tiers.resize(first);
  }
  const double total = total_of(tiers) + attraction;
  set_scale(input, problem.edges, are_whole, total);
  if (are_whole || total == 0) return;
  can_decide_ = rounding_error_ <= kTolerances.rounding * ordinary_total(tiers);
  precision_.tolerance = kTolerances.proof * ordinary_total(tiers) / total / 2;
}

Scaling Scaling::of_all_costs(InputSteps& input, const Edges& edges, const Survey& survey) {
  Scaling scaling;
  scaling.set_scale(input, edges, survey.fractions == 0,
                    input.magnitudes(edges, 0, la::kInfinity).total);
  return scaling;
}

// No cost is rounded by more than one step, so no pass is spent on the exact loss.
Scaling Scaling::of_pixels(const ImageSurvey& survey) {
  constexpr double kLargestWhole = 0x1p30;
  Scaling scaling;
  const auto edges = static_cast<double>(survey.edges);
  const double largest = std::max(survey.largest, kPixelCostStep);
  scaling.grid_.scale =
      std::ldexp(1.0, exponent_for(largest * std::max(edges, la::kGridTotal / kLargestWhole)));
  scaling.rounding_error_ = edges / scaling.grid_.scale;
  scaling.rounding_loss_ = -scaling.rounding_error_;
  scaling.can_decide_ = 1 / scaling.grid_.scale <= kTolerances.rounding * largest;
  return scaling;
}

void Scaling::set_scale(InputSteps& input, const Edges& edges, bool are_whole, double total) {
  grid_.scale = std::ldexp(1.0, exponent_for(total));
  const bool is_exact = are_whole && grid_.scale >= 1;
  if (!is_exact || has_made_constraints()) rounding_loss_ = input.rounding_loss(edges, grid_);
  if (is_exact) {
    precision_.unit = grid_.scale;
  } else {
    rounding_error_ = edges.count / grid_.scale;
    constexpr double kExactSums = 0x1p52;
    can_decide_ = !are_whole;
    suits_unrounded_proof_ = are_whole && total < kExactSums;
  }
}

NullModel Scaling::rounded(la::Memory& memory, std::span<const detail::NullTerm> terms) const {
  // Beyond this, any two sizes outweigh all costs, and their product stays finite.
  constexpr double kLargestGamma = 0x1p100;
  la::Gammas gammas;
  std::vector<Sizes> sizes(terms.empty() ? 0 : terms[0].sizes.size());
  for (const detail::NullTerm& term : terms) {
    const bool is_first = &term == terms.data();
    const double total = std::accumulate(term.sizes.begin(), term.sizes.end(), 0.0);
    const int shift = exponent_for(total);
    (is_first ? gammas.first : gammas.second) =
        std::min(std::ldexp(term.gamma(), std::ilogb(grid_.scale) - 2 * shift), kLargestGamma);
    const la::Grid whole{std::ldexp(1.0, shift)};
    for (std::size_t node = 0; node < sizes.size(); ++node)
      (is_first ? sizes[node].first : sizes[node].second) =
          static_cast<std::int64_t>(whole.round(term.sizes[node]));
  }
  return {gammas, {memory, sizes}};
}

Cost Scaling::rounded_bound(double bound) const {
  constexpr double kLastBits = 1e-15;
  const double safe =
      bound - rounding_loss_ - kLastBits * (std::fabs(bound) + std::fabs(rounding_loss_));
  return std::ceil(safe * grid_.scale / precision_.unit) * precision_.unit;
}

Cost Scaling::largest_closed_gap(bool has_tolerance) const {
  if (!can_decide_) return -1;
  const Cost tolerated = has_tolerance ? precision_.tolerance * la::kGridTotal : 0;
  return precision_.unit - 1 + rounding_error_ * grid_.scale + tolerated;
}

}  // namespace lacut::solver
