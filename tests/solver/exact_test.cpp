// Mode exact, and the annealing that goes before it.
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

TEST_CASE("annealing gives the same answer for any threads and back end", "[slow]") {
  const Graph graph = complete_graph(40, Costs::WithCannotLinks, 1);
  const Result expected = solve(graph, {.backend = Backend::Cpu, .threads = 1});
  require_valid(graph, expected);
  CHECK(expected.objective < solve(graph, {.mode = Mode::Fast}).objective);
  CHECK(solve(shuffled(graph, 2), {.backend = Backend::Cpu, .threads = 3}).labels ==
        expected.labels);
  CHECK(solve(graph, {.backend = Backend::Reference}).labels == expected.labels);
}

#ifdef LACUT_WITH_CLP

TEST_CASE("exact proves the optimum where the cycle relaxation cannot") {
  int loose = 0;
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    CAPTURE(seed);
    const Graph graph = complete_graph(seed % 8 == 0 ? 9 : 8, static_cast<Costs>(seed % 4), seed);
    const double optimum = brute_force_optimum(graph);
    loose += static_cast<int>(solve(graph).status != Status::Optimal);
    const Result result = solve(graph, {.mode = Mode::Exact});
    require_valid(graph, result);
    REQUIRE(result.status == Status::Optimal);
    REQUIRE(result.objective == Approx(optimum).margin(1e-9));
    REQUIRE(result.lower_bound <= optimum + 1e-12);
  }
  CHECK(loose >= 12);
}

TEST_CASE("independent parts are proven apart") {
  constexpr Node kSize = 7;
  std::vector<Edge> edges;
  double optimum = 0;
  for (Node part = 0; part < 30; ++part) {
    const Graph one = complete_graph(kSize, Costs::Fractions, part);
    optimum += brute_force_optimum(one) - 1;
    for (const auto& [u, v, cost] : edges_of(one))
      edges.push_back({part * kSize + u, part * kSize + v, cost});
    edges.push_back({part * kSize, (part + 1) * kSize, -1});
  }
  const Result result = solve(graph_of(edges), {.mode = Mode::Exact});
  CHECK(result.status == Status::Optimal);
  CHECK(result.objective == Approx(optimum));
}

TEST_CASE("an exact search that is ended at any point gives a valid result") {
  const Graph graph = GENERATE(complete_graph(17, Costs::Whole, 5),
                               random_graph(40, 200, Costs::WithConstraints, 1));
  int polls_to_finish = 0;
  const Result proven =
      solve(graph, {.mode = Mode::Exact, .interrupted = [&] { return ++polls_to_finish < 0; }});
  REQUIRE(proven.status == Status::Optimal);
  for (int early = 1; early < polls_to_finish; early *= 3) {
    int left = polls_to_finish - early;
    const Result result =
        solve(graph, {.mode = Mode::Exact, .interrupted = [&] { return --left < 0; }});
    require_valid(graph, result);
    REQUIRE(result.status == Status::Interrupted);
    REQUIRE(result.lower_bound <= proven.objective);
  }
  const Graph hard = complete_graph(120, Costs::Whole, 1);
  CHECK(solve(hard, {.mode = Mode::Exact, .time_limit = 0.05}).status == Status::TimeLimit);
}

#else

TEST_CASE("without its library, exact says what to install") {
  CHECK_THROWS_WITH(solve(graph_of({}), {.mode = Mode::Exact}), mentions("coinor-libclp-dev"));
}

#endif

}  // namespace lacut::test
