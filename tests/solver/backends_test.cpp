// Each back end against the reference, and the building blocks on each. Where a GPU or its test
// double is usable, that includes cuda.
#include "lacut/blocks.hpp"
#include "solver/backends/engines.hpp"
#include "solver/check/checked_steps.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace lacut::test {
namespace {

/// Gets one entry of its second contraction wrong.
class FaultySteps : public reference::PlainSteps {
 public:
  la::Contraction contract(const la::Matrix& a, const la::Partition& k) override {
    la::Contraction contraction = PlainSteps::contract(a, k);
    if (++calls_ == 2) contraction.off_diagonal.values[0] += 1;
    return contraction;
  }

 private:
  int calls_ = 0;
};

}  // namespace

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
      check(graph, brief({.mode = mode, .backend = backend, .tuning = tuning}, 250));
  CHECK(report.mismatch.empty());
  CHECK(report.operations.size() > 5);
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
  const Mode mode = GENERATE(Mode::PD, Mode::Fast, Mode::Balanced);
  const Graph graph = generate(GraphKind::Planted, {.edges = 1500, .noise = 1.5});
  const auto run = [&](Backend backend) {
    return solve(graph,
                 brief({.mode = mode, .backend = backend, .tuning = {.neighbours = 5}}, 1200));
  };
  const Result expected = run(Backend::Cpu);
  for (const Backend backend : usable_backends()) {
    CAPTURE(to_string(backend), to_string(mode));
    const Result result = run(backend);
    CHECK(result.backend == backend);
    CHECK((result.labels == expected.labels));
    CHECK(result.lower_bound == expected.lower_bound);
  }
}

TEST_CASE("check finds a planted fault, and writes its operands") {
  const Folder folder;
  const auto no_products = [](la::cpu::Executor&) { return std::unique_ptr<la::Products>(); };
  const CheckReport report = solver::check_engine(
      solver::make_host_engine(1, no_products, std::make_unique<FaultySteps>()), Backend::Cpu,
      generate(GraphKind::Grid2d, {.edges = 500}), {.mode = Mode::P}, folder / "operands");
  CHECK_THAT(report.mismatch, mentions("contraction at level 1: KtAK(0, "));
  REQUIRE(report.files.size() == 4);
  CHECK(read_graph(folder / "operands/A.mtx").nodes() == report.operations.back().nodes);
}

TEST_CASE("a back end that cannot run says why, and auto avoids it") {
  for (const BackendInfo& info : backends()) {
    if (info.usable) continue;
    CHECK_THROWS_AS(solve(graph_of({}), {.backend = info.backend}), BackendUnavailable);
    CHECK_THROWS_WITH(solve(graph_of({}), {.backend = info.backend}), mentions(info.detail));
  }
  CHECK(solve(graph_of({}), {.device = 999}).backend == Backend::Cpu);
}

TEST_CASE("the paper's contraction figure", "[backends]") {
  enum : Node { kP, kQ, kR, kS, kT };
  const Graph graph = graph_of({{kP, kQ, 1},
                                {kP, kR, -2},
                                {kQ, kS, -3},
                                {kQ, kT, 1},
                                {kR, kS, 3},
                                {kS, kT, 4},
                                {kR, kT, 1}});
  const Options options{.backend = GENERATE(from_range(usable_backends()))};
  const Contraction result = contract(graph, std::vector<Node>{kP, kQ, kR, kR, kR}, options);
  CHECK((edges_of(result.graph) == std::vector<Edge>{{kP, kQ, 1}, {kP, kR, -2}, {kQ, kR, -3 + 1}}));
  CHECK(result.inside == std::vector<double>{0, 0, 3 + 4 + 1});

  const Contraction with_gaps = contract(graph, std::vector<Node>{5, 0, 2, 2, 2}, options);
  CHECK((edges_of(with_gaps.graph) == std::vector<Edge>{{0, 2, -2}, {0, 5, 1}, {2, 5, -2}}));
  CHECK_THROWS_WITH(contract(graph, std::vector<Node>{0, 0, -1, 0, 0}), mentions("labels[2]"));
}

TEST_CASE("cycles and messages resolve a conflicted square", "[backends]") {
  const Graph square = graph_of({{0, 1, 0.5}, {1, 2, 0.25}, {2, 3, 0.75}, {0, 3, -1}});
  const Options options{.backend = GENERATE(from_range(usable_backends())),
                        .tuning = {.iterations = 60}};
  const std::vector<Triangle> triangles = conflicted_cycles(square, options);
  CHECK((triangles == std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}}));
  const Reparametrisation result = pass_messages(square, triangles, options);
  CHECK(result.lower_bound == Approx(-0.75));
  CHECK(solve(result.graph).labels == std::vector<Node>{0, 0, 1, 1});
  CHECK_THROWS_WITH(pass_messages(square, std::vector<Triangle>{{0, 1, 1}}),
                    mentions("triangles[0]"));
}

TEST_CASE("the hierarchy is nested, and ends with the solution", "[backends]") {
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 1000, .noise = 1.5});
  const Options options{.mode = Mode::PD,
                        .backend = GENERATE(from_range(usable_backends())),
                        .tuning = {.neighbours = 4}};
  const std::vector<std::vector<Node>> levels = hierarchy(graph, options);
  REQUIRE(levels.size() > 2);
  CHECK((levels.back() == solve(graph, options).labels));
  for (std::size_t level = 1; level < levels.size(); ++level) {
    CHECK(std::ranges::all_of(edges_of(graph), [&](const Edge& e) {
      return levels[level - 1][e.u] != levels[level - 1][e.v] ||
             levels[level][e.u] == levels[level][e.v];
    }));
  }
}

}  // namespace lacut::test
