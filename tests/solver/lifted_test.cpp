// Lifted edges pay like any edge, but never connect.
#include "lacut/check.hpp"
#include "support/agreement.hpp"
#include "support/modes.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

Graph random_lifted(Node nodes, Costs costs, std::uint32_t seed) {
  return with_lifted(
      random_graph(nodes, 3 * nodes / 2, costs, seed),
      random_graph(nodes, 2 * nodes, std::min(costs, Costs::WithCannotLinks), ~seed));
}

const Graph& path() {
  static const Graph graph = with_lifted(graph_of({{0, 1, -1}, {1, 2, -1}}), graph_of({{0, 2, 5}}));
  return graph;
}

/// G for the base edges of a graph.
la::Matrix pattern_of(const Graph& graph) {
  std::vector<Edge> edges = edges_of(graph);
  edges.resize(edges.size() - graph.lifted_edges());
  for (Edge& edge : edges) edge.cost = 1;
  const Workbench bench(graph_of(edges, graph.nodes()));
  return bench.a().copy_to(la::heap());
}

/// How many clusters one cluster falls into, if these nodes of a ring are repelled by all others.
Node clusters_of_ring(Node nodes, const std::vector<Node>& repelled) {
  std::vector<Edge> ring;
  for (Node v = 0; v < nodes; ++v) {
    const auto repels = [&](Node u) { return std::ranges::count(repelled, u) > 0; };
    ring.push_back({v, (v + 1) % nodes, repels(v) || repels((v + 1) % nodes) ? -1.0 : 1.0});
  }
  const Graph graph = graph_of(ring);
  Workbench bench(graph);
  solver::MoveState state =
      bench.run().moves().start_moves({{la::heap(), std::vector<Node>(nodes)}, 1});
  for (solver::Seed seed = 0; seed < 5; ++seed)
    bench.run().moves().move_connected_nodes(bench.a(), pattern_of(graph), state, {seed});
  return bench.run().partitions().renumber(state.clustering).clusters;
}

}  // namespace

TEST_CASE("every round of connected moves gains, and leaves each cluster connected") {
  const std::uint32_t seed = GENERATE(range(0U, 12U));
  const Graph graph = random_lifted(seed % 2 == 0 ? 40 : 300, Costs::Fractions, seed);
  Workbench bench(graph);
  const la::Matrix base = pattern_of(graph);
  const la::Partition one{{la::heap(), std::vector<Node>(graph.nodes())}, 1};
  solver::MoveState state =
      bench.run().moves().start_moves(bench.run().partitions().agreement(base, one, one));
  const auto objective = [&] {
    return bench.run().contraction().cut_cost(bench.a(), state.clustering);
  };
  Node most_at_once = 0;
  for (solver::Seed round = 0; round < 40; ++round) {
    const bool is_heated = round % 4 == 3;
    const double before = objective();
    const Node moved = bench.run()
                           .moves()
                           .move_connected_nodes(bench.a(), base, state,
                                                 {round, is_heated ? 0.8 : 0, 0, Workbench::kScale})
                           .moved;
    REQUIRE(evaluate(graph, state.clustering.labels.download()).disconnected_clusters == 0);
    REQUIRE((is_heated || moved == 0 || objective() < before));
    most_at_once = std::max(most_at_once, moved);
  }
  CHECK(most_at_once > graph.nodes() / 20);
}

TEST_CASE("one node may leave a ring, unless that is too long to search, but two may not") {
  CHECK(clusters_of_ring(solver::kMostNodesInBall, {7}) == 2);
  CHECK(clusters_of_ring(solver::kMostNodesInBall + 5, {7}) == 1);
  CHECK(clusters_of_ring(20, {3, 13}) == 2);
}

TEST_CASE("lifted solves are connected, and lie around the optimum of brute force") {
  int optima = 0;
  constexpr int kGraphs = 60;
  for (std::uint32_t seed = 0; seed < kGraphs; ++seed) {
    const Graph graph =
        random_lifted(static_cast<Node>(3 + seed % 5), static_cast<Costs>(seed % 4), seed);
    const double optimum = brute_force_optimum(graph);
    for (const Mode mode : kAllModes) {
      CAPTURE(seed, to_string(mode));
      const Result result = certified_solve(graph, {.mode = mode, .backend = Backend::Cpu});
      REQUIRE(result.lower_bound <= optimum + 1e-12);
      if (mode == Mode::D) continue;
      require_valid(graph, result);
      const bool is_optimum = result.objective == Approx(optimum).margin(1e-9);
      REQUIRE((is_optimum || result.status != Status::Optimal));
      optima += static_cast<int>(is_optimum && mode == Mode::Balanced);
    }
  }
  CHECK(optima >= kGraphs - 2);
}

TEST_CASE("a lifted edge attracts only through base edges, even those of cost 0") {
  CHECK(solve(path(), {.mode = GENERATE(Mode::Fast, Mode::Balanced, Mode::Exact)}).objective == 0);
  const Graph lifted = graph_of({{0, 1, 5}});
  CHECK(solve(with_lifted(graph_of({}, 2), lifted)).clusters == 2);
  CHECK(solve(with_lifted(graph_of({{0, 1, 0}}), lifted)).clusters == 1);
  CHECK(evaluate(path(), std::vector<Node>{0, 1, 0}).disconnected_clusters == 1);
  CHECK_THROWS_WITH(solve(with_lifted(path(), graph_of({{0, 2, kInf}}))),
                    mentions("lifted edge between nodes 0 and 2"));
}

TEST_CASE("lifted solves agree on every back end, step by step") {
  const Graph graph = random_lifted(150, Costs::WithConstraints, 1);
  const Options options{.mode = GENERATE(Mode::P, Mode::PD, Mode::Balanced),
                        .backend = Backend::Cpu};
  const TracedResult expected = traced_solve(graph, options);
  require_whole_mode(expected, options.mode);
  for (const Backend backend : usable_backends()) {
    CHECK(traced_solve(graph, {.mode = options.mode, .backend = backend, .threads = 3}).labels ==
          expected.labels);
  }
  require_agreement(check_on_small_budgets(graph, options), {"whole solve"});
}

TEST_CASE("a lifted solve from initial labels, or one that is ended early, is connected") {
  const Graph graph = random_lifted(200, Costs::Fractions, 2);
  const Result good = traced_solve(graph, {});
  CHECK(solve(graph, {.mode = Mode::Fast, .initial_labels = good.labels}).objective <=
        good.objective);
  const std::vector<Node> one_cluster(graph.nodes());
  require_valid(graph, solve(graph, {.mode = Mode::Fast, .initial_labels = one_cluster}));
  for (int polls = 0; polls < 2000; polls += 1 + polls)
    require_valid(graph, certified_solve(graph, stopped_at(polls)));
}

}  // namespace lacut::test
