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

}  // namespace lacut::test
