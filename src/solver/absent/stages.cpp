#include "solver/absent/stages.hpp"

#include "graph/near_pairs.hpp"

namespace lacut::solver {
namespace {

struct Forming {
  /// Up to here `balanced` and `best` go on with the complete graph, for its dual and its
  /// annealing. Its 180,000 edges take them about a second.
  Node most_nodes_worth_forming = 600;
  /// Near pairs, unless one for each end of an edge is more.
  std::size_t near_pairs = 500'000;
  /// So many for each end leave a fifth of PACE's heur167 unproven.
  std::size_t most_near_pairs_per_end = 4;
  /// Nothing can stop the passes that make a level of the edges. On PGPgiantcompo they take so many
  /// times as long as forming the edges did.
  double time_for_level = 8;
};
constexpr Forming kForming;

bool forms_all_pairs(Node nodes, Mode mode) {
  return is_paper_mode(mode) || mode == Mode::Exact ||
         (mode != Mode::Fast && nodes <= kForming.most_nodes_worth_forming);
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
  return forms_all_pairs(graph.nodes, mode) ? std::int64_t{graph.nodes} * (graph.nodes - 1) / 2
                                            : std::ssize(graph.costs);
}

std::vector<Stage> AbsentStages::schedule() {
  const Mode mode = run_.options().mode;
  const Node nodes = pairs_.listed().nodes;
  const auto listed = [this] { return on_listed_pairs(); };
  const auto all = [this] { return on_all_pairs(); };
  if (forms_all_pairs(nodes, mode)) {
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
  return {listed_.view(), node_name_,           0,
          tamed_.terms,   tamed_.trivial_bound, StandIn{&pairs_, listed_.view(), offset}};
}

// The other pairs repel, and count as cut.
Problem AbsentStages::on_near_pairs() {
  const std::size_t affordable = kForming.near_pairs / (2 * pairs_.listed_pairs() + 1);
  detail::GraphData near = listed_and_near_pairs(
      pairs_,
      static_cast<int>(std::clamp<std::size_t>(affordable, 1, kForming.most_near_pairs_per_end)));
  la::PreciseSum others{pairs_.objective_of_singletons()};
  for (const double cost : near.costs) others += -cost;
  const detail::GraphData& listed = pairs_.listed();
  for (std::size_t e = pairs_.listed_pairs(); e < listed.costs.size(); ++e)
    near.add_edge(listed.u[e], listed.v[e], listed.costs[e]);
  const auto is_exact_at = [this](std::span<const Node> labels) {
    return has_all_inside(formed_, labels);
  };
  return on_formed(std::move(near), {&pairs_, listed_.view(), others.value(), 1, is_exact_at});
}

// A solve that has been stopped does nothing with its level, so the listed pairs serve it too.
Problem AbsentStages::on_all_pairs() {
  const double multiplier = pairs_.common_divisor();
  const double start = la::cpu::now();
  std::optional<detail::GraphData> all = pairs_.formed(multiplier, [&] {
    return run_.should_stop_before(kForming.time_for_level * (la::cpu::now() - start));
  });
  return all ? on_formed(std::move(*all), {&pairs_, listed_.view(), 0, multiplier})
             : on_listed_pairs();
}

Problem AbsentStages::on_formed(detail::GraphData edges, StandIn relation) {
  formed_ = std::move(edges);
  return {.edges = loaded_.emplace(run_.memory(), formed_).view(),
          .node_name = node_name_,
          .stands_in = std::move(relation)};
}

}  // namespace lacut::solver
