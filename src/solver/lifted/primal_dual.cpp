#include "solver/lifted/primal_dual.hpp"

#include "solver/paper/edge_choice.hpp"
#include "solver/paper/messages.hpp"

namespace lacut::solver::lifted {
namespace {

void contract_fully(Run& run, Contracted current, bool is_guided, Hierarchy& levels) {
  EdgeChoice choice(run.options().tuning);
  for (bool has_guide = false; !run.should_stop(); has_guide = is_guided) {
    const Matrix guide = has_guide ? guide_for(run, current.costs) : Matrix();
    Partition k =
        choice.choose(run, joinable(run, {has_guide ? guide : current.costs, current.base}));
    if (k.clusters == k.nodes()) return;
    if (!run.should_stop()) current = contract(run, current.graph(), k);
    levels.emplace_back(std::move(k));
    run.report("contract", static_cast<int>(levels.size()),
               [&] { return run.partitions().singletons(levels.back().coarse_nodes()); });
  }
}

}  // namespace

void solve_as_in_paper(Run& run, const Graph& graph, Stages& stages) {
  const Options& options = run.options();
  Contracted first{graph.costs.clone(), graph.base.clone()};
  if (passes_messages(options, Searched::Input)) reparametrise(run, first.costs, Searched::Input);
  if (options.mode == Mode::D) return;
  Hierarchy& levels = stages.back();
  const std::size_t must_link_levels = levels.size();
  contract_fully(run, std::move(first), passes_messages(options, Searched::Contraction), levels);
  if (options.mode == Mode::P || run.should_stop()) return;

  // Under the input's own costs, some neighbours may still attract.
  const Partition k = flatten(run, std::span(levels).subspan(must_link_levels), graph.costs.rows());
  contract_fully(run, contract(run, graph, k), false, levels);
}

}  // namespace lacut::solver::lifted
