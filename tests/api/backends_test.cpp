// Each back end against the reference. Where a GPU or a stand-in is usable, that includes cuda.
#include "lacut/check.hpp"
#include "solver/interfaces/moves.hpp"
#include "support/agreement.hpp"
#include "support/modes.hpp"

namespace lacut::test {

TEST_CASE("every step agrees with the reference", "[backends]") {
  const Backend backend = GENERATE(from_range(usable_backends()));
  if (backend == Backend::Reference) return;
  const Mode mode = GENERATE(Mode::P, Mode::PD, Mode::PDPlus, Mode::D, Mode::Balanced);
  const Graph graph = GENERATE(generate(GraphKind::Grid3d, {.edges = 1500, .noise = 1.2}),
                               generate(GraphKind::PowerLaw, {.edges = 1500, .noise = 1.2}),
                               random_graph(70, 1200, Costs::WithCannotLinks, 1),
                               random_graph(200, 600, Costs::WithConstraints, 2));
  CAPTURE(to_string(backend), to_string(mode), graph.nodes());
  const Tuning tuning{.sweeps = 1,
                      .handshake_rounds = mode == Mode::P ? 3 : 1,
                      .neighbours = 4,
                      .triangles_per_repulsive_edge = mode == Mode::D ? 0.4 : 2};
  const CheckReport report =
      check_on_small_budgets(graph, {.mode = mode, .backend = backend, .tuning = tuning});
  require_agreement(report, {"whole solve"});
  if (mode != Mode::P) require_agreement(report, {"messages"});
  if (mode != Mode::D) require_agreement(report, {"contraction"});
  if (mode == Mode::Balanced)
    require_agreement(report, {"packing", "merge triangles", "agreement", "rollback"});
}

TEST_CASE("the moves under a size term agree with the reference", "[backends]") {
  const Backend backend = GENERATE(from_range(usable_backends()));
  if (backend == Backend::Reference) return;
  const Graph listed = random_graph(60, 200, Costs::WithConstraints, 3);
  const std::vector graphs{listed.with_modularity(), listed.with_cpm(0.2),
                           listed.with_absent_cost(-1)};
  const CheckReport report =
      check(graphs.at(GENERATE(0, 1, 2)), {.mode = Mode::Fast, .backend = backend});
  CHECK(report.mismatch.empty());
  CHECK(report.unchecked.size() == 2);  // which both sides always share
  for (const char* name : {"sized moves", "gather", "contract sizes", "penalty", "whole solve"})
    CHECK(std::ranges::count(report.operations, name, &CheckedOperation::name) > 0);
}

TEST_CASE("the moves of a lifted problem agree with the reference", "[backends]") {
  const Backend backend = GENERATE(from_range(usable_backends()));
  if (backend == Backend::Reference) return;
  // The hub's row is too long to be read in a search.
  constexpr Node kNodes = solver::kLongestRowInBall + 20;
  std::vector<Edge> base = edges_of(random_graph(kNodes, 400, Costs::Fractions, 3));
  for (Node v = 1; v < kNodes; ++v) base.push_back({0, v, 0.1});
  const Graph graph =
      with_lifted(graph_of(base), random_graph(kNodes, 500, Costs::WithCannotLinks, 4));
  const CheckReport report = check(graph, {.mode = Mode::Fast, .backend = backend});
  CHECK(report.mismatch.empty());
  CHECK(std::ranges::count(report.operations, "connected moves", &CheckedOperation::name) > 50);
  CHECK(report.unchecked.size() == 3);
  CHECK(report.unchecked.back() == "the bridges of a lifted problem");
}

TEST_CASE("the threaded kernels agree with the reference") {
  const Graph graph =
      generate(GENERATE(GraphKind::Grid2d, GraphKind::PowerLaw), {.edges = 30'000, .noise = 1});
  const Options options{.mode = GENERATE(Mode::PD, Mode::Fast),
                        .backend = Backend::Cpu,
                        .threads = 3,
                        .tuning = {.neighbours = 3}};
  CHECK(check(graph, options).mismatch.empty());
}

TEST_CASE("all back ends give the same labels and bound", "[backends]") {
  const Mode mode = GENERATE(Mode::PD, Mode::Fast, Mode::Balanced, Mode::Best);
  const Graph graph = generate(GraphKind::Planted, {.edges = 1500, .noise = 3});
  const auto run = [&](Backend backend) {
    return traced_solve(graph, {.mode = mode, .backend = backend, .tuning = {.neighbours = 5}});
  };
  const TracedResult expected = run(Backend::Cpu);
  require_whole_mode(expected, mode);
  for (const Backend backend : usable_backends()) {
    CAPTURE(to_string(backend), to_string(mode));
    const Result result = run(backend);
    CHECK(result.backend == backend);
    CHECK((result.labels == expected.labels));
    CHECK(result.lower_bound == expected.lower_bound);
  }
}

TEST_CASE("a back end that cannot run says why, and auto avoids it") {
  for (const BackendInfo& info : backends()) {
    if (info.usable) continue;
    CHECK_THROWS_AS(solve(graph_of({}), {.backend = info.backend}), BackendUnavailable);
    CHECK_THROWS_WITH(solve(graph_of({}), {.backend = info.backend}), mentions(info.detail));
  }
  CHECK(solve(graph_of({}), {.device = 999, .min_device_edges = 0}).backend == Backend::Cpu);
}

}  // namespace lacut::test
