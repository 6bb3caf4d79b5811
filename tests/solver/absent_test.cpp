// Absent pairs with a cost, at any scale of the numbers.
#include <numeric>

#include "solver/refine/v_cycle.hpp"
#include "support/catch.hpp"
#include "support/modes.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

/// In each, only the edge of 0.2 lies inside a cluster of the optimum.
Graph triangles(Node count, Node lone_nodes = 0) {
  std::vector<Edge> edges;
  for (Node u = 0; u < 3 * count; u += 3)
    edges.insert(edges.end(), {{u, u + 1, 0.2}, {u + 1, u + 2, 0.1}, {u, u + 2, -0.3}});
  return graph_of(edges, 3 * count + lone_nodes);
}

double listed_cost_inside(const Graph& graph, const std::vector<Node>& labels) {
  double sum = 0;
  for (const auto& [u, v, cost] : edges_of(graph)) sum += labels[u] == labels[v] ? cost : 0;
  return sum;
}

/// Cliques of five in a ring, which are also its communities.
Graph ring_of_cliques(double weight) {
  constexpr Node kNodes = 20;
  std::vector<Edge> edges;
  for (Node u = 0; u < kNodes; ++u) {
    for (Node v = u / 5 * 5; v < u; ++v) edges.push_back({u, v, weight});
    if (u % 5 == 4) edges.push_back({u, (u + 1) % kNodes, weight});
  }
  return graph_of(edges);
}

}  // namespace

TEST_CASE("no round of moves under a size term raises the objective") {
  const std::uint32_t seed = GENERATE(range(0U, 20U));
  Workbench bench(random_graph(120, 500, Costs::WithCannotLinks, seed));
  std::vector<la::Sizes> sizes(120);
  for (Node node = 0; node < 120; ++node) sizes[node] = {1 + node % 4, node % 3};
  const la::Gammas gammas{Workbench::kScale / (2 << seed % 5),
                          seed % 2 == 0 ? 0 : -Workbench::kScale / 8};
  const solver::Structure structure{.null_model = {gammas, {la::heap(), sizes}}};
  const solver::LevelView level{bench.a(), structure};
  solver::SizedSteps& steps = bench.run().sized();
  solver::SizedMoves state = steps.start_sized_moves(bench.a(), structure.null_model,
                                                     bench.run().partitions().singletons(120));
  double objective = level.objective(bench.run(), state.moves.clustering);
  la::Index most_moved = 0;
  for (std::uint32_t round = 0; round < 12; ++round) {
    // All nodes at once, which is the hardest case.
    const la::Index moved =
        steps.move_sized_nodes(bench.a(), state, {round, 0, 1, round % 3 == 2}).moved;
    const double before =
        std::exchange(objective, level.objective(bench.run(), state.moves.clustering));
    REQUIRE((moved > 0 && round % 3 != 2 ? objective < before : objective <= before));
    most_moved = std::max(most_moved, moved);
  }
  CHECK(most_moved > 15);
}

TEST_CASE("levels that are formed again change nothing, and a second V-cycle gains") {
  struct Outcome {
    std::vector<Node> labels;
    double objective;
    std::int64_t work;
  };
  const Graph graph = random_graph(2000, 8000, Costs::Fractions, GENERATE(1U, 2U));
  const auto v_cycle_with = [&](const solver::Revisits& revisits) {
    Workbench bench(graph);
    const std::vector sizes(graph.nodes(), la::Sizes{1});
    const solver::Structure structure{
        .null_model = {{Workbench::kScale / 1000}, {la::heap(), sizes}}};
    const solver::LevelView level{bench.a(), structure};
    solver::Method method = solver::absent_method({});
    method.revisits = revisits;
    const la::Partition k = solver::construct(bench.run(), level, {method, {.rounds = 4}});
    return Outcome{k.labels.download(), level.objective(bench.run(), k), bench.run().work()};
  };
  const Outcome kept = v_cycle_with({});
  for (const double share : {0.0, 0.6}) {
    const Outcome formed = v_cycle_with({.kept_share = share, .entries_always_kept = 0});
    CHECK((formed.labels == kept.labels));
    CHECK(formed.work > kept.work);
  }
  CHECK(v_cycle_with({.second_cycle_share = 0.95, .entries_without_second_cycle = 0}).objective <
        kept.objective);
}

TEST_CASE("repeated edges and self-loops count alike in any order") {
  std::vector<Edge> edges = edges_of(random_graph(700, 3000, Costs::Fractions, 5));
  for (Edge& edge : edges) edge.cost = std::fabs(edge.cost);
  edges.insert(edges.end(), {{3, 3, 50}, {3, 4, kInf}, {5, 6, 0.25}, {6, 5, 0.5}});
  const Graph graph = graph_of(edges).with_modularity();
  const Result result = solve(graph, {.mode = Mode::Fast});
  CHECK(result.labels[3] == result.labels[4]);
  double inside = 0;
  std::vector<double> degrees(result.clusters);
  for (const auto& [u, v, weight] : edges) {
    if (weight == kInf) continue;
    inside += result.labels[u] == result.labels[v] ? 2 * weight : 0;
    for (const Node end : {u, v}) degrees[result.labels[end]] += weight;
  }
  const double total = std::reduce(degrees.begin(), degrees.end());
  for (const double degree : degrees) inside -= degree * degree / total;
  CHECK(result.quality.value() == Approx(inside / total));
  const Result other = solve(shuffled(graph_of(edges), 1).with_modularity(), {.mode = Mode::Fast});
  CHECK((other.labels == result.labels));
  CHECK(other.quality == result.quality);
}

TEST_CASE("the direction of parallel edges leaves no trace in any bit") {
  const Graph listed = random_graph(6, 120, Costs::Fractions, GENERATE(range(0U, 5U)));
  const Result one = solve(listed.with_modularity(), {.mode = Mode::PD});
  const Result other = solve(shuffled(listed, 1).with_modularity(), {.mode = Mode::PD});
  CHECK(one.lower_bound == other.lower_bound);
  CHECK(one.objective == other.objective);
}

TEST_CASE("a huge absent cost does not erase the listed ones") {
  const double absent = GENERATE(-1000, -1e9, -1e30);
  const Node count = GENERATE(50, 1000, 10'000);
  const Mode mode = GENERATE(Mode::Fast, Mode::Balanced);
  CAPTURE(absent, count, to_string(mode));
  const Graph listed = triangles(count);
  const Result result = traced_solve(listed.with_absent_cost(absent), {.mode = mode});
  CHECK(result.clusters == 2 * count);
  CHECK(listed_cost_inside(listed, result.labels) == Approx(0.2 * count));
  CHECK(result.lower_bound <= result.objective);
  if (mode == Mode::Fast) CHECK(result.status == Status::Finished);
}

TEST_CASE("one huge node size does not erase the others") {
  const Node count = GENERATE(20, 1000);
  std::vector<double> sizes(3 * count + 1, 1);
  sizes.back() = GENERATE(1e9, 1e30);
  const Graph graph = triangles(count, 1).with_cpm(0.05, sizes);
  const Result result = traced_solve(graph, {.mode = GENERATE(Mode::Fast, Mode::Balanced)});
  CHECK(result.quality.value() == Approx(0.15 * count));
  CHECK(result.quality_bound.value() >= result.quality.value());
  CHECK(evaluate(graph, result.labels).quality == result.quality);
}

TEST_CASE("modularity does not depend on the scale of the weights") {
  const double weight = GENERATE(1e-300, 1e-170, 1e-100, 0.3, 1.0, 1e15, 1e200);
  const Mode mode = GENERATE(Mode::Fast, Mode::Balanced, Mode::PD);
  CAPTURE(weight, to_string(mode));
  const Result result = certified_solve(ring_of_cliques(weight).with_modularity(), {.mode = mode});
  CHECK(result.clusters == 4);
  CHECK(result.quality.value() == Approx(10.0 / 11 - 0.25));
  CHECK(result.quality_bound.value() >= result.quality.value());
  CHECK(result.quality_bound.value() < 0.8);
  CHECK(result.lower_bound <= result.objective);
}

TEST_CASE("with absent pairs, bound and claim hold against brute force") {
  int claims = 0;
  for (std::uint32_t seed = 0; seed < 80; ++seed) {
    const Graph listed = random_graph(6, 9, static_cast<Costs>(seed % 4), seed);
    const std::vector<double> sizes{1, 0, 2.5, 1, seed % 2 == 0 ? 1e6 : 3, 1};
    for (const Graph& graph : {listed.with_absent_cost(seed % 3 == 0 ? -1e6 : -1),
                               listed.with_cpm(0.5, sizes), listed.with_modularity(1 + seed % 2)}) {
      const double optimum = brute_force_optimum(graph);
      for (const Mode mode : {Mode::Fast, Mode::Balanced, Mode::PD}) {
        CAPTURE(seed, to_string(mode));
        const Result result = certified_solve(graph, {.mode = mode, .backend = Backend::Cpu});
        REQUIRE(result.objective == evaluate(graph, result.labels).objective);
        REQUIRE(evaluate(graph, result.labels).broken_constraints == 0);
        REQUIRE(result.lower_bound <= std::min(result.objective, optimum + 1e-6));
        if (result.status != Status::Optimal) continue;
        REQUIRE(result.objective <= optimum + 1e-6);
        ++claims;
      }
    }
  }
  CHECK(claims > 300);
}

}  // namespace lacut::test
