// Budgets on what the back end asks of a device, counted in the interpreter. They leave about a
// tenth to spare, so that they only fail for a change in kind.
#include "solver/dual/relaxation.hpp"
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

struct Budget {
  Mode mode;
  std::int64_t launches;
  std::int64_t synchronisations;
  std::int64_t instructions_per_edge;
  std::size_t bytes_per_edge;
};

void solve_like_the_cpu(const Graph& graph, Mode mode) {
  const Result result = solve(graph, {.mode = mode, .backend = Backend::Cuda});
  const Result expected = solve(graph, {.mode = mode, .backend = Backend::Cpu});
  CHECK((result.labels == expected.labels));
  CHECK(result.lower_bound == expected.lower_bound);
}

/// One round of the bound of `balanced`, which must rise as it does on the CPU.
void pack_like_the_cpu(const Graph& graph, std::int64_t work) {
  const auto gain_on = [&](Backend backend) {
    Workbench bench(graph, backend);
    solver::Relaxation relaxation(bench.run(), bench.a(), 1);
    const double before = relaxation.bound();
    relaxation.tighten(work, bench.run().selection().forest(bench.a(), {}), 0);
    return relaxation.bound() - before;
  };
  const double expected = gain_on(Backend::Cpu);
  CHECK(expected > 0);
  CHECK(gain_on(Backend::Cuda) == expected);
}

/// Two hubs that repel each other and share all their neighbours, of which some repel too.
Graph hubs_of_degree(Node degree) {
  std::vector<Edge> edges{{0, 1, -1.0 * degree}};
  for (Node v = 2; v < degree + 2; ++v) {
    edges.insert(edges.end(), {{0, v, v % 7 - 1.5}, {1, v, v % 5 - 0.5}});
    if (v % 50 == 0) edges.push_back({v - 1, v, -2});
  }
  return graph_of(edges);
}

}  // namespace

TEST_CASE_METHOD(FreshDouble, "an image graph stays within its budgets", "[emulated]") {
  const Budget budget =
      GENERATE(Budget{Mode::P, 275, 92, 4100, 170}, Budget{Mode::PD, 750, 190, 27000, 490},
               Budget{Mode::Fast, 2800, 650, 16500, 182});
  CAPTURE(to_string(budget.mode));
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 10'000});
  const std::size_t edges = graph.costs().size();
  solve_like_the_cpu(graph, budget.mode);
  CHECK(counts().launches <= budget.launches);
  CHECK(counts().synchronisations <= budget.synchronisations);
  CHECK(counts().instructions / static_cast<std::int64_t>(edges) <= budget.instructions_per_edge);
  CHECK(counts().peak_bytes / edges <= budget.bytes_per_edge);
}

TEST_CASE_METHOD(FreshDouble, "the packing of long cycles stays within its budgets", "[emulated]") {
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 10'000});
  const std::size_t edges = graph.costs().size();
  pack_like_the_cpu(graph, 2'000'000);
  CHECK(counts().launches <= 2900);
  CHECK(counts().synchronisations <= 780);
  CHECK(counts().instructions / static_cast<std::int64_t>(edges) <= 52000);
  CHECK(counts().peak_bytes / edges <= 265);
}

TEST_CASE_METHOD(FreshDouble, "no thread of a path search walks the row of a hub", "[emulated]") {
  pack_like_the_cpu(hubs_of_degree(30'000), 2'000'000);
  CHECK(counts().longest_thread <= 50'000);
}

TEST_CASE_METHOD(FreshDouble, "no thread walks the row of a hub", "[emulated]") {
  solve_like_the_cpu(hubs_of_degree(30'000), GENERATE(Mode::PD, Mode::Fast));
  CHECK(counts().longest_thread <= 50'000);
}

}  // namespace lacut::test
