// Which parts the modes run, and what each of them has to gain.
#include <random>

#include "solver/modes/turns.hpp"
#include "solver/refine/recombine.hpp"
#include "support/catch.hpp"
#include "support/modes.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

/// Each object attracts itself in the next three frames, and repels its two neighbours there.
Graph tracking_graph(std::uint32_t seed) {
  constexpr Node kObjects = 15;
  constexpr Node kNodes = 39 * kObjects;
  std::mt19937 random(seed);
  std::normal_distribution noise(0.0, 0.6);
  std::vector<Edge> edges;
  for (Node u = 0; u < kNodes; ++u) {
    const Node frame = u / kObjects * kObjects;
    for (Node later = frame + kObjects; later <= frame + 3 * kObjects && later < kNodes;
         later += kObjects) {
      for (const Node side : {-1, 0, 1})
        edges.push_back(
            {u, later + (u + side + kObjects) % kObjects, (side == 0 ? 1 : -1) + noise(random)});
    }
  }
  return graph_of(edges);
}

}  // namespace

TEST_CASE("balanced proves all that PD does on graphs from tracking, and then ends") {
  int proofs = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    const Graph graph = tracking_graph(seed);
    if (solve(graph, {.mode = Mode::PD}).status != Status::Optimal) continue;
    const TracedResult result = traced_solve(graph, {}, {});
    REQUIRE(result.status == Status::Optimal);
    REQUIRE(verify(graph, result.certificate.value(), result.labels).is_optimal);
    REQUIRE(result.times_reached(Milestone::Recombination) < 5);
    ++proofs;
  }
  CHECK(proofs >= 18);
}

TEST_CASE("the bound sees weak repulsion, also beside a gap that it cannot close") {
  std::vector<Edge> edges;
  for (Node u = 0; u < 5; ++u) {
    for (Node v = 0; v < u; ++v) edges.push_back({u, v, u == 1 ? -1.0 : 10'000});
  }
  const Mode mode = GENERATE(Mode::Balanced, Mode::Best);
  CHECK(certified_solve(graph_of(edges), {.mode = mode}).lower_bound == 0);
  for (Node i = 6; i <= 8; ++i) edges.insert(edges.end(), {{5, i, 4}, {i, (i + 1) % 3 + 6, -4}});
  CHECK(certified_solve(graph_of(edges), {.mode = mode}).lower_bound == -6);
}

TEST_CASE("a way that no longer gains gets a quarter of the other's work") {
  const bool second_gains = GENERATE(true, false);
  solver::Turns turns;
  int of_first = 0;
  for (int turn = 0; turn < 100; ++turn) {
    const bool is_first = turns.is_first_next();
    of_first += int{is_first};
    turns.book(10, is_first || second_gains);
  }
  CHECK(of_first == (second_gains ? 50 : 80));
}

TEST_CASE("balanced climbs a second time if its first climb was quick") {
  const Graph graph = random_graph(200, 800, Costs::Fractions, 1);
  solver::Parameters parameters;
  parameters.problems.plain.budgets.attempts = {};
  CHECK(traced_solve(graph, {}, parameters).times_reached(Milestone::Loosening) == 1);
  parameters.modes.balanced.share_for_second_climb = 0;
  CHECK(traced_solve(graph, {}, parameters).times_reached(Milestone::Loosening) == 0);
}

TEST_CASE("the patience of best starts anew with each progress") {
  const Graph graph = random_graph(300, 1500, Costs::Fractions, 4);
  const auto solve_if_progress_is = [&](double share_of_gap) {
    solver::Parameters parameters = small_budgets();
    solver::BestMode& best = parameters.modes.best;
    best.least_gap_progress = best.least_objective_progress = share_of_gap;
    return traced_solve(graph, {.mode = Mode::Best}, parameters);
  };
  const TracedResult hasty = solve_if_progress_is(2);
  require_whole_mode(hasty, Mode::Best);
  CHECK(solve_if_progress_is(0.01).gap() < hasty.gap());
}

TEST_CASE("recombination moves a node that both clusterings have misplaced") {
  Workbench bench(graph_of({{0, 1, 9}, {2, 3, 9}, {0, 3, -9}, {4, 1, 1}, {4, 2, 5}}));
  const la::Partition both{{la::heap(), std::vector{0, 0, 1, 1, 0}}, 2};
  const solver::Method method = solver::plain_method({});
  const la::Partition found =
      solver::recombine(bench.run(), bench.level(), both, both, nullptr, {method, {.rounds = 3}});
  CHECK(found.labels.download() == std::vector{0, 0, 1, 1, 1});
}

TEST_CASE("recombination builds the rest anew on the reparametrised costs") {
  const Graph graph = complete_graph(30, Costs::Whole, 1);
  const Result good = solve(graph);
  std::vector<Edge> guide = edges_of(graph);
  for (auto& [u, v, cost] : guide) cost = good.labels[u] == good.labels[v] ? 1 : -1;
  const Workbench guiding(graph_of(guide));
  const auto objective_with = [&](const la::Matrix* reparametrised) {
    Workbench bench(graph);
    const la::Partition alone = bench.run().partitions().singletons(graph.nodes());
    const solver::Method method = solver::plain_method({});
    const la::Partition found =
        solver::recombine(bench.run(), bench.level(), alone, alone, reparametrised, {method});
    return evaluate(graph, found.labels.download()).objective;
  };
  CHECK(objective_with(&guiding.a()) == good.objective);
  CHECK(objective_with(nullptr) > good.objective);
}

}  // namespace lacut::test
