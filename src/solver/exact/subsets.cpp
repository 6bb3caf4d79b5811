// best(S) = max of inside(C) + best(S ∖ C), over the clusters C that hold the first node of S
#include "solver/exact/subsets.hpp"

#include <bit>

namespace lacut::solver::exact {
namespace {

using Subset = std::uint32_t;

/// For each subset, the cost of its edges, which is −∞ if any cannot link.
std::vector<Cost> costs_inside(const Instance& instance) {
  std::vector<Cost> inside(Subset{1} << instance.nodes());
  for (Subset set = 1; set < inside.size(); ++set) {
    inside[set] = inside[set & (set - 1)];
    for (const Arc& arc : instance.arcs_at(std::countr_zero(set))) {
      if ((set >> arc.head & 1) != 0) inside[set] += instance.edges()[arc.edge].cost;
    }
  }
  return inside;
}

}  // namespace

Labels optimum_by_subsets(const Instance& instance) {
  const std::vector<Cost> inside = costs_inside(instance);
  std::vector<Cost> best(inside.size());
  std::vector<Subset> left_by_best(inside.size());
  for (Subset set = 1; set < inside.size(); ++set) {
    const Subset others = set & (set - 1);
    best[set] = inside[set];
    for (Subset left = others; left != 0; left = (left - 1) & others) {
      if (inside[set ^ left] + best[left] <= best[set]) continue;
      best[set] = inside[set ^ left] + best[left];
      left_by_best[set] = left;
    }
  }
  Labels labels(instance.nodes());
  for (Subset set = inside.size() - 1; set != 0; set = left_by_best[set]) {
    for (Subset cluster = set ^ left_by_best[set]; cluster != 0; cluster &= cluster - 1)
      labels[std::countr_zero(cluster)] = std::countr_zero(set);
  }
  return labels;
}

}  // namespace lacut::solver::exact
