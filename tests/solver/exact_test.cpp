// Mode exact, and the annealing that goes before it.
#include "support/catch.hpp"
#include "support/modes.hpp"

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
    const Result result = certified_solve(graph, {.mode = Mode::Exact});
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

TEST_CASE("a proof reports as it goes, and a callback can stop it") {
  const Graph graph = complete_graph(17, Costs::Whole, 5);
  solver::Parameters parameters = small_budgets();
  parameters.proof.branching.seconds_between_reports = 0;
  std::vector<Progress> seen;
  std::size_t wanted = SIZE_MAX;
  const Options options{.mode = Mode::Exact, .progress = [&](const Progress& progress) {
                          if (progress.phase == "prove") seen.push_back(progress);
                          return seen.size() < wanted;
                        }};
  const Result proven = traced_solve(graph, options, parameters);
  REQUIRE(proven.status == Status::Optimal);
  REQUIRE(seen.size() > 100);
  CHECK(std::ranges::is_sorted(seen, {}, &Progress::lower_bound));
  CHECK(std::ranges::is_sorted(seen, std::greater{}, &Progress::objective));
  CHECK(seen.back().lower_bound > seen.front().lower_bound);
  CHECK(seen.back().lower_bound <= proven.objective);
  CHECK(seen.back().objective == proven.objective);

  seen.clear();
  wanted = 50;
  CHECK(traced_solve(graph, options, parameters).status == Status::Interrupted);
  CHECK(seen.size() == wanted);
}

TEST_CASE("small graphs of huge costs that nearly tie are proven, with their subsets or without") {
  solver::Parameters parameters;
  parameters.proof.branching.most_nodes_for_subsets = GENERATE(0, 16);
  int proofs = 0;
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    std::vector<Edge> edges = edges_of(complete_graph(8, Costs::Whole, seed));
    for (Edge& edge : edges) edge.cost += std::copysign(seed % 2 == 0 ? 1e12 : 1e14, edge.cost);
    if (seed % 3 == 0) edges[5].cost = -kInf;
    const Graph graph = graph_of(edges);
    const TracedResult result =
        traced_solve(graph, stopped_at(3'000'000, {.mode = Mode::Exact}), parameters);
    REQUIRE(result.status == Status::Optimal);
    REQUIRE(result.objective == brute_force_optimum(graph));
    proofs += result.times_reached(Milestone::Proof);
  }
  CHECK(proofs >= 12);
}

#else

TEST_CASE("without its library, exact says what to install") {
  CHECK_THROWS_WITH(solve(graph_of({}), {.mode = Mode::Exact}), mentions("coinor-libclp-dev"));
}

#endif

}  // namespace lacut::test
