#include "verify/reduced_graph.hpp"

#include "verify/refusal.hpp"

namespace lacut::verification {
namespace {

constexpr std::array<std::array<int, 2>, 3> kSides{{{0, 1}, {0, 2}, {1, 2}}};

/// The costs, and the multipliers, each sum to less than this in size. So nothing overflows.
constexpr double kMostSteps = 0x1p61;

void require_small_numbers(const detail::GraphData& edges, const Evidence& evidence, Steps steps) {
  double total = 0;
  for (std::size_t e = 0; e < edges.costs.size(); ++e)
    total += edges.u[e] != edges.v[e] ? std::fabs(steps.of(edges.costs[e])) : 0;
  if (total >= kMostSteps) refuse(evidence.scale, "at this scale the costs sum to 2^61 or more");
  total = 0;
  for (std::size_t t = 0; t < evidence.triangles.value.size(); ++t) {
    for (const std::int64_t multiplier : evidence.triangles.value[t].multipliers)
      total += std::fabs(static_cast<double>(multiplier));
    if (total >= kMostSteps)
      refuse_item(evidence.triangles, t, "the multipliers up to here sum to 2^61 or more");
  }
}

/// Sums the edges between the groups. further(0) … further(count − 1) are pairs that get a link
/// too.
template <class Further>
void link_groups(const detail::GraphData& edges, std::size_t count, Further further,
                 ReducedGraph& graph) {
  const std::size_t edge_count = edges.costs.size();
  graph.ends = distinct_pairs(edges.nodes, edge_count + count, [&](std::size_t item) {
    const auto [u, v] =
        item < edge_count ? Pair{edges.u[item], edges.v[item]} : further(item - edge_count);
    return Pair{graph.group[u], graph.group[v]};
  });
  graph.links.assign(graph.ends.pairs.size(), {});
  for (std::size_t e = 0; e < edge_count; ++e) {
    if (graph.ends.of_item[e] == kNoPair) continue;
    Link& link = graph.links[graph.ends.of_item[e]];
    link.reparametrised = link.cost += static_cast<std::int64_t>(graph.steps.of(edges.costs[e]));
    link.is_apart |= graph.steps.is_constraint(edges.costs[e]) && edges.costs[e] < 0;
  }
}

// A group loses nothing by moving to a neighbour whose link outweighs all its others. With one such
// move for each group, they can all be made one after another.
void join_dominant_edges(const detail::GraphData& edges, const Evidence::Pairs& moves,
                         ReducedGraph& graph, NodeSets& groups) {
  constexpr std::int64_t kCannotMove = std::numeric_limits<std::int64_t>::max();
  link_groups(
      edges, moves.value.size(), [&](std::size_t move) { return moves.value[move]; }, graph);
  std::vector<std::int64_t> weights(edges.nodes);
  for (std::size_t place = 0; place < graph.links.size(); ++place) {
    const Link& link = graph.links[place];
    for (const Node end : graph.ends.pairs[place]) {
      const bool is_held = link.is_apart || weights[end] == kCannotMove;
      weights[end] = is_held ? kCannotMove : weights[end] + std::abs(link.cost);
    }
  }
  for (std::size_t move = 0; move < moves.value.size(); ++move) {
    const auto [from, to] = moves.value[move];
    const std::int32_t place = graph.ends.of_item[edges.costs.size() + move];
    if (place == kNoPair) refuse_item(moves, move, "these nodes are joined already");
    const std::int64_t weight = std::exchange(weights[graph.group[from]], kCannotMove);
    if (weight == kCannotMove)
      refuse_item(moves, move, text("node ", from, " has a cannot-link edge, or has just moved"));
    if (2 * graph.links[place].cost < weight)
      refuse_item(moves, move, text("this edge does not outweigh the others at node ", from));
    groups.join(from, to);
  }
  graph.group = groups.firsts();
}

/// Of the five ways to cut a triangle: none of its sides, two, or all.
std::int64_t least_cut(const Evidence::Triangle& triangle) {
  const auto [a, b, c] = triangle.multipliers;
  return std::min({std::int64_t{0}, a + b, a + c, b + c, a + b + c});
}

void take_multipliers_off(const detail::GraphData& edges, const Evidence& evidence,
                          ReducedGraph& graph) {
  const std::vector<Evidence::Triangle>& triangles = evidence.triangles.value;
  const auto ends_of_side = [&](std::size_t side) {
    const auto [one, other] = kSides[side % 3];
    return Pair{triangles[side / 3].nodes[one], triangles[side / 3].nodes[other]};
  };
  link_groups(edges, 3 * triangles.size(), ends_of_side, graph);
  for (std::size_t side = 0; side < 3 * triangles.size(); ++side) {
    const std::int32_t place = graph.ends.of_item[edges.costs.size() + side];
    if (place == kNoPair)
      refuse_item(evidence.triangles, side / 3, "two of these nodes are equal, or were joined");
    graph.links[place].reparametrised -= triangles[side / 3].multipliers[side % 3];
  }
}

void sum_by_component(const Evidence& evidence, ReducedGraph& graph) {
  NodeSets components(evidence.nodes.value);
  for (std::size_t place = 0; place < graph.links.size(); ++place) {
    const auto [u, v] = graph.ends.pairs[place];
    if (graph.links[place].cost > 0 && !graph.links[place].is_apart) components.join(u, v);
  }
  for (const Evidence::Triangle& triangle : evidence.triangles.value) {
    for (const Node other : {triangle.nodes[1], triangle.nodes[2]})
      components.join(graph.group[triangle.nodes[0]], graph.group[other]);
  }
  graph.component = components.firsts();
  graph.least.resize(evidence.nodes.value);
  for (std::size_t place = 0; place < graph.links.size(); ++place)
    graph.least[graph.component[graph.ends.pairs[place][0]]] += graph.links[place].least();
  for (const Evidence::Triangle& triangle : evidence.triangles.value)
    graph.least[graph.component[graph.group[triangle.nodes[0]]]] += least_cut(triangle);
}

}  // namespace

ReducedGraph::ReducedGraph(const StatedCosts& costs, const Evidence& evidence) : steps(evidence) {
  const detail::GraphData& edges = costs.edges();
  require_small_numbers(edges, evidence, steps);
  NodeSets groups(edges.nodes);
  for (std::size_t e = 0; evidence.joins_must_links && e < edges.costs.size(); ++e) {
    if (steps.is_constraint(edges.costs[e]) && edges.costs[e] > 0)
      groups.join(edges.u[e], edges.v[e]);
  }
  group = must_link_group = groups.firsts();
  for (const Evidence::Pairs& moves : evidence.dominant_edges)
    join_dominant_edges(edges, moves, *this, groups);
  take_multipliers_off(edges, evidence, *this);
  sum_by_component(evidence, *this);
}

}  // namespace lacut::verification
