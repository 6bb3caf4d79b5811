#include "solver/absent/stages.hpp"

#include "graph/near_pairs.hpp"

namespace lacut::solver {
namespace {

bool forms_all_pairs(Node nodes, Mode mode, const Forming& forming) {
  return is_paper_mode(mode) || mode == Mode::Exact ||
         (mode != Mode::Fast && nodes <= forming.most_nodes_worth_forming);
}

/// Whether each pair inside a cluster is an edge.
bool has_all_inside(const detail::GraphData& edges, std::span<const Node> labels) {
  std::vector<Node> members(labels.size());
  std::int64_t missing = 0;
  for (const Node label : labels) missing += members[label]++;
  for (std::size_t e = 0; e < edges.costs.size(); ++e)
    missing -= labels[edges.u[e]] == labels[edges.v[e]] && std::isfinite(edges.costs[e]) ? 1 : 0;
  return missing == 0;
}

/// The listed pairs have no dual, so their certificate needs no room for multipliers. It takes the
/// finest scale that fits their whole costs.
void scale_for_listed(const detail::AllPairs& pairs, detail::Evidence& evidence) {
  constexpr int kBitsOfTotal = 59;
  constexpr int kLargestScale = 1000;
  const detail::GraphData& edges = pairs.edges();
  double total = 0;
  const auto add = [&](double size) { total += size < evidence.hard.value ? size : 0; };
  for (std::size_t e = 0; e < edges.costs.size(); ++e) {
    add(std::fabs(edges.costs[e]));
    if (pairs.model() == detail::AbsentPairs::Model::Constant) continue;
    for (const detail::NullTerm& term : pairs.terms())
      add(std::fabs(term.gamma()) * term.sizes[edges.u[e]] * term.sizes[edges.v[e]]);
  }
  evidence.scale.value = total > 0 ? std::min(kBitsOfTotal - std::ilogb(total), kLargestScale) : 0;
}

}  // namespace

AbsentStages::AbsentStages(Run& run, detail::AllPairs& pairs,
                           std::function<std::string(Index)> node_name)
    : run_(run),
      pairs_(pairs),
      node_name_(std::move(node_name)),
      tamed_(pairs),
      listed_(run.memory(), pairs.edges(),
              tamed_.costs.empty() ? pairs.edges().costs : tamed_.costs) {}

std::int64_t AbsentStages::most_edges(const detail::GraphData& graph, Mode mode) {
  return forms_all_pairs(graph.nodes, mode, {}) ? std::int64_t{graph.nodes} * (graph.nodes - 1) / 2
                                                : std::ssize(graph.costs);
}

std::vector<Stage> AbsentStages::schedule() {
  const Mode mode = run_.options().mode;
  const Node nodes = pairs_.listed().nodes;
  const auto listed = [this] { return on_listed_pairs(); };
  const auto all = [this] { return on_all_pairs(); };
  if (forms_all_pairs(nodes, mode, forming_)) {
    pairs_.require_formable();
    if (is_paper_mode(mode)) return {{mode, all}};
    return {{Mode::Balanced, listed}, {mode, all}};
  }
  // Under modularity an absent pair costs too little to add much to the bound.
  if (mode == Mode::Fast || nodes > detail::kMostNodesToForm ||
      pairs_.model() == detail::AbsentPairs::Model::Modularity) {
    pairs_.keep_only_edges();
    return {{mode, listed}};
  }
  std::vector<Stage> stages{{Mode::Balanced, listed},
                            {Mode::Balanced, [this] { return on_near_pairs(); }}};
  if (mode == Mode::Best) stages.push_back({mode, listed});
  return stages;
}

Problem AbsentStages::on_listed_pairs() const {
  const double offset = pairs_.objective_of_singletons() - tamed_.objective_of_singletons;
  const auto describe = [this](detail::Evidence& evidence) { scale_for_listed(pairs_, evidence); };
  return {listed_.view(), node_name_,           0,
          tamed_.terms,   tamed_.trivial_bound, StandIn{&pairs_, listed_.view(), describe, offset}};
}

// The other pairs repel, and count as cut.
Problem AbsentStages::on_near_pairs() {
  const std::size_t affordable = forming_.near_pairs / (2 * pairs_.listed_pairs() + 1);
  detail::GraphData near = listed_and_near_pairs(
      pairs_,
      static_cast<int>(std::clamp<std::size_t>(affordable, 1, forming_.most_near_pairs_per_end)));
  la::PreciseSum others{pairs_.objective_of_singletons()};
  for (const double cost : near.costs) others += -cost;
  const auto describe = [this, end = near.costs.size()](detail::Evidence& evidence) {
    for (std::size_t e = pairs_.listed_pairs(); e < end; ++e)
      evidence.formed_pairs.value.push_back({formed_.u[e], formed_.v[e]});
  };
  const detail::GraphData& listed = pairs_.listed();
  for (std::size_t e = pairs_.listed_pairs(); e < listed.costs.size(); ++e)
    near.add_edge(listed.u[e], listed.v[e], listed.costs[e]);
  const auto is_exact_at = [this](std::span<const Node> labels) {
    return has_all_inside(formed_, labels);
  };
  return on_formed(std::move(near),
                   {&pairs_, listed_.view(), describe, others.value(), 1, is_exact_at});
}

// A solve that has been stopped does nothing with its level, so the listed pairs serve it too.
Problem AbsentStages::on_all_pairs() {
  const double multiplier = pairs_.common_divisor();
  const double start = la::cpu::now();
  std::optional<detail::GraphData> all = pairs_.formed(multiplier, [&] {
    return run_.should_stop_before(forming_.time_for_level * (la::cpu::now() - start));
  });
  const auto describe = [multiplier](detail::Evidence& evidence) {
    evidence.has_all_pairs.value = true;
    evidence.factor.value = multiplier;
  };
  return all ? on_formed(std::move(*all), {&pairs_, listed_.view(), describe, 0, multiplier})
             : on_listed_pairs();
}

Problem AbsentStages::on_formed(detail::GraphData edges, StandIn relation) {
  formed_ = std::move(edges);
  return {.edges = loaded_.emplace(run_.memory(), formed_).view(),
          .node_name = node_name_,
          .stands_in = std::move(relation)};
}

}  // namespace lacut::solver
