#include "solver/levels/null_model.hpp"

#include <cmath>
#include <numeric>

#include "lacut/la/grid.hpp"

namespace lacut::solver {

NullModel NullModel::rounded(std::span<const detail::NullTerm> terms, double scale) {
  NullModel model;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const std::vector<double>& given = terms[i].sizes;
    const double total = std::accumulate(given.begin(), given.end(), 0.0);
    const int shift = total > 0 ? std::ilogb(la::kGridTotal) - std::ilogb(total) - 1 : 0;
    // Beyond this, any two sizes outweigh all costs, and their product stays finite.
    constexpr double kLargestGamma = 0x1p100;
    const double gamma = std::ldexp(terms[i].gamma(), std::ilogb(scale) - 2 * shift);
    model.gammas[i] = std::min(gamma, kLargestGamma);
    model.sizes.resize(given.size());
    for (std::size_t node = 0; node < given.size(); ++node)
      model.sizes[node][i] = std::round(std::ldexp(given[node], shift));
  }
  return model;
}

NullModel NullModel::contracted(std::span<const Node> labels, Node clusters) const {
  NullModel coarse{gammas, std::vector<Sizes>(clusters)};
  for (std::size_t node = 0; node < labels.size(); ++node) {
    for (const int term : {0, 1}) coarse.sizes[labels[node]][term] += sizes[node][term];
  }
  return coarse;
}

double NullModel::penalty(std::span<const Node> labels, Node clusters) const {
  std::vector<Sizes> of_cluster(clusters);
  la::PreciseSum sum;
  double attracting = 0;  // of all nodes so far
  for (std::size_t node = 0; node < labels.size(); ++node) {
    Sizes& before = of_cluster[labels[node]];
    sum += between(sizes[node], {before[0], before[1] - attracting});
    for (const int term : {0, 1}) before[term] += sizes[node][term];
    attracting += sizes[node][1];
  }
  return std::round(sum.value());
}

}  // namespace lacut::solver
