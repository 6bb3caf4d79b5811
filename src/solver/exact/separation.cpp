#include "solver/exact/separation.hpp"

#include <cmath>

namespace lacut::solver::exact {
namespace {

/// Each term's edge once, in ascending order.
void normalise(Inequality& inequality) {
  std::ranges::sort(inequality.terms);
  std::vector<Term> merged;
  for (const Term& term : inequality.terms) {
    if (merged.empty() || merged.back().edge != term.edge) merged.push_back({term.edge, 0});
    merged.back().coefficient += term.coefficient;
  }
  std::erase_if(merged, [](const Term& term) { return term.coefficient == 0; });
  inequality.terms = std::move(merged);
}

/// By their distance from y. Inequalities that mostly share their edges with deeper ones add
/// little.
Inequalities deepest(Inequalities found, const Support& support) {
  for (Inequality& inequality : found) normalise(inequality);
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  std::vector<std::pair<double, Inequality*>> by_depth;
  for (Inequality& inequality : found) {
    const double length = std::sqrt(static_cast<double>(inequality.terms.size()));
    by_depth.emplace_back(-inequality.violation(support.y) / length, &inequality);
  }
  std::ranges::sort(by_depth);

  std::vector<int> uses(support.y.size());
  Inequalities chosen;
  for (const auto& [depth, inequality] : by_depth) {
    double used = 0;
    for (const Term& term : inequality->terms) used += uses[term.edge];
    if (used >= support.separating.most_mean_uses * static_cast<double>(inequality->terms.size()))
      continue;
    for (const Term& term : inequality->terms) ++uses[term.edge];
    chosen.push_back(std::move(*inequality));
  }
  return chosen;
}

void find_around_centres(const Support& support, Inequalities& found) {
  const la::cpu::Chunking centres(support.instance.nodes(), support.separating.centres_per_chunk);
  for (Index first = 0; first < centres.count() && !support.should_stop();
       first += support.separating.chunks_between_polls) {
    std::vector<Inequalities> by_chunk(support.separating.chunks_between_polls);
    support.team.run(centres.part(first, support.separating.chunks_between_polls),
                     [&](const la::cpu::Chunk& chunk) {
                       Inequalities& own = by_chunk[chunk.number];
                       for (Index centre = chunk.begin; centre < chunk.end; ++centre) {
                         const Neighbourhood around(support, centre);
                         const std::size_t before = own.size();
                         find_two_partitions(support, around, own);
                         if (own.size() == before) find_odd_wheels(support, around, own);
                       }
                     });
    for (Inequalities& own : by_chunk) std::ranges::move(own, std::back_inserter(found));
  }
}

}  // namespace

Support::Support(Run& run, const Instance& problem, std::span<const double> solution)
    : instance(problem),
      y(solution),
      separating(run.parameters().proof.separating),
      cliques(run.parameters().proof.cliques),
      team(run.team()),
      seed(run.next_seed()),
      should_stop([&run] { return run.should_stop(); }),
      arcs_(instance.arcs_where([&](Index edge) { return y[edge] > kWholeTolerance; })) {}

Neighbourhood::Neighbourhood(const Support& support, Index centre) {
  // An edge with y = 1 lies in no violated wheel or star unless a triangle is violated too.
  for (const Arc& arc : support.arcs_at(centre)) {
    if (is_fractional(support.y[arc.edge])) spokes_.push_back(arc);
  }
  std::ranges::stable_sort(spokes_, std::greater{},
                           [&](const Arc& arc) { return support.y[arc.edge]; });
  spokes_.resize(std::min(spokes_.size(), support.separating.most_spokes));
  rims_.assign(spokes_.size() * spokes_.size(), kNone);
  for (Index i = 0; i < size(); ++i) {
    for (Index j = 0; j < i; ++j) {
      rims_[i * size() + j] = rims_[j * size() + i] =
          support.instance.edge_between(spokes_[i].head, spokes_[j].head);
    }
  }
}

Inequalities separate(const Support& support) {
  const Index nodes = support.instance.nodes();
  const bool is_complete = support.instance.edge_count() == std::int64_t{nodes} * (nodes - 1) / 2;
  Inequalities found;
  find_triangles(support, found);
  if (!is_complete) find_cycles(support, found);
  if (is_complete || std::ssize(found) < support.separating.few_cycles +
                                             nodes / support.separating.nodes_per_few_cycle) {
    find_around_centres(support, found);
  }
  return deepest(std::move(found), support);
}

}  // namespace lacut::solver::exact
