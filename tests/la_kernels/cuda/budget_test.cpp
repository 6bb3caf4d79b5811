// Budgets on what the back end asks of a device, counted in the interpreter. They leave about a
// tenth to spare, so that they only fail for a change in kind.
#include "support/catch.hpp"
#include "support/cuda_double/fresh.hpp"
#include "support/graphs.hpp"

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
      GENERATE(Budget{Mode::P, 275, 92, 4100, 105}, Budget{Mode::PD, 750, 190, 27000, 340},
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

TEST_CASE_METHOD(FreshDouble, "no thread walks the row of a hub", "[emulated]") {
  solve_like_the_cpu(hubs_of_degree(30'000), GENERATE(Mode::PD, Mode::Fast));
  CHECK(counts().longest_thread <= 50'000);
}

}  // namespace lacut::test
