// Lifted edges pay like any edge, but never connect.
#include "lacut/check.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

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

}  // namespace

TEST_CASE("lifted solves are connected, and lie around the optimum of brute force") {
  int optima = 0;
  constexpr int kGraphs = 60;
  for (std::uint32_t seed = 0; seed < kGraphs; ++seed) {
    const Graph graph =
        random_lifted(static_cast<Node>(3 + seed % 5), static_cast<Costs>(seed % 4), seed);
    const double optimum = brute_force_optimum(graph);
    for (const Mode mode : kAllModes) {
      CAPTURE(seed, to_string(mode));
      const Result result = solve(graph, brief({.mode = mode, .backend = Backend::Cpu}, 1500));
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
  const Result expected = solve(graph, brief(options, 2000));
  for (const Backend backend : usable_backends()) {
    CHECK(solve(graph, brief({.mode = options.mode, .backend = backend, .threads = 3}, 2000))
              .labels == expected.labels);
  }
  CHECK(check(graph, brief(options)).mismatch.empty());
}

TEST_CASE("a lifted solve from initial labels, or one that is ended early, is connected") {
  const Graph graph = random_lifted(200, Costs::Fractions, 2);
  const Result good = solve(graph, brief({}, 3000));
  CHECK(solve(graph, {.mode = Mode::Fast, .initial_labels = good.labels}).objective <=
        good.objective);
  const std::vector<Node> one_cluster(graph.nodes());
  require_valid(graph, solve(graph, {.mode = Mode::Fast, .initial_labels = one_cluster}));
  for (int polls = 0; polls < 2000; polls += 1 + polls)
    require_valid(graph, solve(graph, brief({}, polls)));
}

}  // namespace lacut::test
