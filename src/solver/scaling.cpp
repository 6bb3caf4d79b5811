#include "solver/scaling.hpp"

#include <algorithm>
#include <cmath>

namespace lacut::solver {
namespace {

constexpr int kExponentBias = 1023;
constexpr int kLargestScaleExponent = 1000;  // the scale and its inverse must both be doubles

/// Magnitudes that no cost has, with costs on both sides and at least 2¹⁶ between them.
std::vector<double> wide_gaps(const Survey& survey) {
  constexpr int kEmptyBands = 2;
  std::vector<double> gaps;
  int previous = -1;
  for (int band = 0; band < Survey::kBands; ++band) {
    if (((survey.bands[band / 64] >> (band % 64)) & 1U) == 0) continue;
    if (previous >= 0 && band - previous > kEmptyBands) {
      gaps.push_back(std::ldexp(1.0, band * Survey::kExponentsPerBand - kExponentBias));
    }
    previous = band;
  }
  // If there are too many, it is the smallest costs that may be drowned.
  const auto excess = std::ssize(gaps) - (la::Grid::kMaxTiers - 1);
  if (excess > 0) gaps.erase(gaps.begin(), gaps.begin() + excess);
  return gaps;
}

/// Works down from the largest costs, and lifts each tier until it nearly matters to the one above.
la::Grid choose_grid(InputSteps& input, const Edges& edges, const Survey& survey) {
  constexpr int kDominanceBits = 4;  // a tier's least cost stays 2³ times all below it, or more
  std::vector<double> starts = wide_gaps(survey);
  starts.insert(starts.begin(), 0);

  la::Grid grid;
  grid.tier_count = static_cast<int>(starts.size());
  std::vector<int> lifts(starts.size());
  double total = 0;
  Magnitudes above;
  for (int tier = grid.tier_count - 1; tier >= 0; --tier) {
    const bool is_top = tier == grid.tier_count - 1;
    const Magnitudes own =
        input.magnitudes(edges, starts[tier], is_top ? la::kInfinity : starts[tier + 1]);
    if (!is_top) {
      const int room = std::ilogb(above.least) - std::ilogb(own.total) - kDominanceBits;
      lifts[tier] = lifts[tier + 1] + std::max(room, 0);
    }
    total += std::ldexp(own.total, lifts[tier]);
    above = own;
  }

  const int exponent = total > 0 ? std::ilogb(la::kGridTotal) - std::ilogb(total) - 1 : 0;
  // A few tiny costs are most often noise, and all that they are lifted by is lost from the bound.
  constexpr int kBitsForNoise = 8;
  if (grid.tier_count > 1 && above.count < edges.count / 4) {
    const int enough = kBitsForNoise - std::ilogb(above.total / above.count) - exponent;
    lifts[0] = std::clamp(enough, lifts[1], lifts[0]);
  }
  for (int tier = 0; tier < grid.tier_count; ++tier) {
    const int scale_exponent = std::min(exponent + lifts[tier], kLargestScaleExponent);
    grid.tiers[tier] = {starts[tier], std::ldexp(1.0, scale_exponent)};
  }
  return grid;
}

}  // namespace

Scaling::Scaling(InputSteps& input, const Edges& edges, const Survey& survey)
    : grid_(choose_grid(input, edges, survey)), whole_costs_(survey.fractions == 0) {
  const double finest = grid_.tiers[0].scale;
  const bool is_exact = whole_costs_ && grid_.tier_count == 1 && finest >= 1;
  for (int tier = 0; tier < grid_.tier_count; ++tier) {
    losses_.push_back(is_exact ? 0 : input.rounding_loss(edges, grid_, grid_.tiers[tier].scale));
  }
  if (is_exact) {
    unit_ = finest;
  } else {
    resolution_ = edges.count / finest;
  }
}

double Scaling::user_bound(Cost bound) const {
  double best = -la::kInfinity;
  for (int tier = 0; tier < grid_.tier_count; ++tier) {
    best = std::max(best, bound / grid_.tiers[tier].scale + losses_[tier]);
  }
  return best;
}

bool Scaling::proves_optimal(double objective, double bound, Cost slack) const {
  // Where the objective dwarfs the resolution, a gap of 0 may only mean that it was absorbed.
  const double uncertainty = std::fabs(objective) * std::numeric_limits<double>::epsilon();
  const double gap = objective - bound + uncertainty;
  return gap <= resolution_ + slack / grid_.tiers[0].scale || (whole_costs_ && gap < 1);
}

}  // namespace lacut::solver
