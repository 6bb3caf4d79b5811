#include "solver/absent/solve.hpp"

#include <numeric>

#include "solver/absent/kind.hpp"
#include "solver/constraints.hpp"
#include "solver/modes/search.hpp"

namespace lacut::solver {
namespace {

/// The power of two that brings a total to just under the grid's.
double scale_for(double total) {
  constexpr int kLargestExponent = 300;  // γ is divided by the square of one
  return total > 0 ? std::ldexp(1.0, std::min(std::ilogb(la::kGridTotal) - std::ilogb(total) - 1,
                                              kLargestExponent))
                   : 1;
}

absent::NullModel rounded_model(const detail::AllPairs& pairs, double scale) {
  absent::NullModel model{{}, std::vector<absent::NullModel::Sizes>(pairs.listed().nodes)};
  for (std::size_t term = 0; const detail::NullTerm& given : pairs.terms()) {
    const double size_scale =
        scale_for(std::accumulate(given.sizes.begin(), given.sizes.end(), 0.0));
    model.gammas[term] = given.gamma() * (scale / size_scale) / size_scale;
    for (std::size_t node = 0; node < given.sizes.size(); ++node)
      model.sizes[node][term] = std::round(given.sizes[node] * size_scale);
    ++term;
  }
  return model;
}

}  // namespace

std::vector<Index> search_all_pairs(Run& run, const Problem& problem,
                                    const detail::AllPairs& pairs) {
  const la::Grid grid{scale_for(pairs.total())};
  const double bound = pairs.trivial_bound();
  Level level = run.timed(Phase::Assemble, [&] {
    return Level{run.input().assemble(problem.edges, grid),
                 absent_kind(rounded_model(pairs, grid.scale))};
  });
  std::optional<Partition> initial;
  if (!run.options().initial_labels.empty()) initial = initial_clustering(run, problem);
  const bool has_constraints = std::cmp_less(pairs.listed_pairs(), problem.edges.count);
  const Partition k = has_constraints ? must_link_groups(run, problem, la::kInfinity)
                                      : run.partitions().singletons(level.costs.rows());
  if (has_constraints) level = contract(run, level.view(), k);
  if (has_constraints && initial) initial = run.partitions().coarsen(*initial, k);

  const auto labels_of = [&](const Partition& clustering) {
    const Partition whole = run.partitions().compose(k, clustering);
    return (pairs.only_repel() ? run.input().connected_parts(problem.edges, whole)
                               : run.partitions().renumber(whole))
        .labels.download();
  };
  run.set_translation(
      {[&](const Partition& clustering) { return pairs.objective(labels_of(clustering)); },
       [=](Cost) { return bound; }});
  // The level's objective lacks the finite costs of cannot-link edges, so there it must never
  // close.
  run.raise_bound(has_constraints ? -2 * la::kGridTotal : bound * grid.scale);
  const Found found = search(run, level.view(), run.options().mode, std::move(initial), 1);
  return run.timed(Phase::Finish, [&] { return labels_of(found.clusterings.back()); });
}

}  // namespace lacut::solver
