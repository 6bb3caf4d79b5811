#include "graph/tamed_pairs.hpp"

#include "cpu/loops.hpp"

namespace lacut::detail {
namespace {

/// A node with a must-link edge cannot leave, so then no repulsion is enough.
double enough_repulsion(const GraphData& listed) {
  std::vector<double> attraction(listed.nodes);
  double largest = 0;
  for (std::size_t e = 0; e < listed.costs.size(); ++e) {
    for (const Node end : {listed.u[e], listed.v[e]})
      largest = std::max(largest, attraction[end] += std::max(listed.costs[e], 0.0));
  }
  return 2 * largest;
}

void lower_sizes(NullTerm& term, double enough) {
  double least = HUGE_VAL;
  for (const double size : term.sizes) least = size > 0 ? std::min(least, size) : least;
  if (term.factor == 0 || least == HUGE_VAL) return;
  const double most = std::max(least, enough / term.gamma() / least);
  for (double& size : term.sizes) size = std::min(size, most);
}

}  // namespace

TamedPairs::TamedPairs(const AllPairs& pairs) : terms(pairs.terms()) {
  const GraphData& listed = pairs.listed();
  NullTerm& repelling = terms.front();
  if (pairs.model() == AbsentPairs::Model::Cpm) lower_sizes(repelling, enough_repulsion(listed));
  if (pairs.model() == AbsentPairs::Model::Constant) {
    repelling.factor = std::min(repelling.factor, enough_repulsion(listed));
    costs = listed.costs;
    for (double& cost : costs) cost += repelling.factor;
  }

  la::cpu::Loops loops(pairs.threads());
  const auto count = static_cast<Node>(pairs.listed_pairs());
  const std::vector<double>& a = costs.empty() ? listed.costs : costs;
  auto all_cut =
      la::sum<la::PreciseSum>(loops, count, [&](Node e) { return la::PreciseSum{a[e]}; });
  const auto bound = la::sum<la::PreciseSum>(loops, count, [&](Node e) {
    const auto of = [&](const NullTerm& term) {
      return term.gamma() * term.sizes[listed.u[e]] * term.sizes[listed.v[e]];
    };
    return la::PreciseSum{std::min(terms.size() > 1 ? a[e] - of(terms[1]) : a[e], of(repelling))};
  });
  if (terms.size() > 1) all_cut += -terms[1].gamma() * terms[1].on_all_pairs();
  objective_of_singletons = all_cut.value();
  trivial_bound = bound.value();
}

}  // namespace lacut::detail
