// The search for long cycles, and their packing, on every back end.
#include <set>

#include "lacut/check.hpp"
#include "solver/dual/relaxation.hpp"
#include "support/catch.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

/// Along attractive edges, by Bellman and Ford; the number of nodes if there is no path.
int hops_between(const std::vector<Edge>& edges, Node nodes, Node from, Node to) {
  std::vector<int> hops(nodes, nodes);
  hops[from] = 0;
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const auto& [u, v, cost] : edges) {
      if (cost <= 0 || std::abs(hops[u] - hops[v]) <= 1) continue;
      hops[hops[u] < hops[v] ? v : u] = std::min(hops[u], hops[v]) + 1;
      has_changed = true;
    }
  }
  return hops[to];
}

}  // namespace

TEST_CASE("each path is a shortest one, and the exits hide none") {
  const std::uint32_t seed = GENERATE(range(0U, 6U));
  const la::Index most_hops = GENERATE(2, 3, 5, 60);
  constexpr Node kNodes = 60;
  Workbench bench(random_graph(kNodes, 170, Costs::Whole, seed));
  const std::vector<Edge> edges = bench.edges();
  solver::PackingSteps& steps = bench.run().packing();
  solver::Residual residual =
      steps.residual_of(bench.a(), bench.run().selection().forest(bench.a(), {}), 1);
  steps.prune(residual);
  const la::Array<la::Index> batch = steps.next_batch(residual, {most_hops});
  const la::Paths paths = steps.find_paths(residual, batch, {most_hops});

  std::set<std::pair<Node, Node>> joined;
  for (la::Index p = 0; p < batch.size(); ++p) {
    const std::span path(paths.nodes.data() + paths.starts[p],
                         paths.nodes.data() + paths.starts[p + 1]);
    const auto [u, v, amount] = residual.demands[batch[p]];
    if (paths.is_hopeless[p] != 0) REQUIRE(hops_between(edges, kNodes, u, v) == kNodes);
    if (path.empty()) continue;
    REQUIRE((path.front() == u && path.back() == v));
    REQUIRE(std::ssize(path) == hops_between(edges, kNodes, u, v) + 1);
    for (std::size_t i = 1; i < path.size(); ++i)
      REQUIRE(hops_between(edges, kNodes, path[i - 1], path[i]) == 1);
    joined.emplace(u, v);
  }
  for (const auto& [u, v, cost] : edges) {
    const int hops = hops_between(edges, kNodes, u, v);
    if (cost < 0) REQUIRE(joined.contains({u, v}) == (hops <= most_hops && hops < kNodes));
  }
}

TEST_CASE("paths that collide never take more than an edge has") {
  // Every repulsive edge between the two fans needs the bridge 0-1, which has room for three.
  std::vector<Edge> edges{{0, 1, 3}};
  for (Node leaf = 2; leaf < 42; leaf += 2) {
    edges.insert(edges.end(), {{0, leaf, 9}, {1, leaf + 1, 9}, {leaf, leaf + 1, -1}});
  }
  Workbench bench(graph_of(edges));
  solver::Residual residual =
      bench.run().packing().residual_of(bench.a(), bench.run().partitions().singletons(42), 1);
  const solver::Packing packing =
      solver::pack_cycles(bench.run(), residual, {2, 1'000'000, 1'000'000, false});
  CHECK(packing.gain == 3 * Workbench::kScale);
}

TEST_CASE("batches stay narrow while their paths collide") {
  // All paths pass the bridge 0-1, so few of each batch are packed, and the others are in vain.
  std::vector<Edge> edges{{0, 1, 1000}};
  for (Node leaf = 2; leaf < 400; leaf += 2)
    edges.insert(edges.end(), {{0, leaf, 9}, {1, leaf + 1, 9}, {leaf, leaf + 1, -1}});
  const auto triangles_with = [&](double most_collided) {
    solver::Parameters parameters;
    parameters.dual.batching = {.narrowest = 8, .most_collided = most_collided};
    Workbench bench(graph_of(edges), {.backend = Backend::Cpu}, parameters);
    solver::Residual residual =
        bench.run().packing().residual_of(bench.a(), bench.run().partitions().singletons(400), 1);
    solver::pack_cycles(bench.run(), residual, {3, 1'000'000'000, 1'000'000'000, false});
    return residual.triangle_count;
  };
  CHECK(5 * triangles_with(solver::Batching{}.most_collided) < triangles_with(9));
}

TEST_CASE("a packing ends with its work, and tells at which length to go on") {
  constexpr Node kRing = 12;
  constexpr Node kNodes = 3000 * kRing;
  std::vector<Edge> edges(kNodes);
  for (Node u = 0; u < kNodes; ++u)
    edges[u] = {u, u / kRing * kRing + (u + 1) % kRing, u % kRing == 0 ? -1.0 : 2.0};
  const auto pack_within = [&](std::int64_t work) {
    Workbench bench(graph_of(edges));
    solver::Residual residual = bench.run().packing().residual_of(
        bench.a(), bench.run().partitions().singletons(kNodes), 1);
    return solver::pack_cycles(bench.run(), residual, {kRing, work, 1'000'000'000, false});
  };
  const solver::Packing whole = pack_within(1'000'000'000);
  CHECK(whole.gain == 3000 * Workbench::kScale);
  CHECK(!whole.unfinished_hops);
  const solver::Packing part = pack_within(80'000);
  CHECK((part.gain > 0 && part.gain < whole.gain));
  CHECK(part.unfinished_hops == kRing);
}

TEST_CASE("a round of packing gives the same triangles on every back end", "[backends]") {
  const Graph graph = GENERATE(generate(GraphKind::Grid2d, {.edges = 1200, .noise = 1}),
                               generate(GraphKind::PowerLaw, {.edges = 900, .noise = 1.2}),
                               random_graph(80, 260, Costs::WithCannotLinks, 1));
  const auto multipliers_on = [&](Backend backend) {
    Workbench bench(graph, backend);
    solver::Relaxation relaxation(bench.run(), bench.a(), Workbench::kScale);
    const la::Partition clustering = bench.run().selection().forest(bench.a(), {});
    for (int round = 0; round < 2; ++round) relaxation.tighten(400'000, clustering, 0);
    relaxation.loosen();
    std::vector<double> found = relaxation.triangles().costs.download();
    found.insert(found.end(), {bench.run().bound(), static_cast<double>(bench.run().work())});
    return found;
  };
  const std::vector<double> expected = multipliers_on(Backend::Reference);
  CHECK(expected.size() > 100);
  for (const Backend backend : usable_backends()) {
    CAPTURE(to_string(backend));
    CHECK((multipliers_on(backend) == expected));
  }
}

TEST_CASE("a batch has no more long paths than its memory allows") {
  // Each of these demands has a path of about 15,000 nodes.
  constexpr Node kNodes = 15'000;
  std::vector<Edge> edges;
  for (Node node = 1; node < kNodes; ++node) edges.push_back({node - 1, node, 1000});
  for (Node node = 0; node < 300; ++node) edges.push_back({node, kNodes - 1 - node, -1});
  Workbench bench(graph_of(edges));
  solver::Residual residual =
      bench.run().packing().residual_of(bench.a(), bench.run().partitions().singletons(kNodes), 1);
  // The limit on triangles ends the packing after the first batch.
  solver::pack_cycles(bench.run(), residual, {kNodes, 1'000'000'000, 1, false});
  CHECK(residual.triangle_count > 500'000);
  CHECK(residual.triangle_count < 1'200'000);
}

TEST_CASE("searches through a hub give the same paths on every back end, or none if time is up") {
  const Graph graph = distant_stars(1000);
  for (const Backend backend : usable_backends()) {
    if (backend == Backend::Reference) continue;
    CAPTURE(to_string(backend));
    bool is_due = false;
    Workbench bench(graph, {.backend = backend, .interrupted = [&] { return is_due; }});
    solver::PackingSteps& steps = bench.run().packing();
    solver::Residual residual =
        steps.residual_of(bench.a(), bench.run().partitions().singletons(graph.nodes()), 1);
    steps.prune(residual);
    const la::Array<la::Index> batch = steps.next_batch(residual, {5});
    const std::vector<Node> nodes = steps.find_paths(residual, batch, {5}).nodes.download();
    std::vector<Node> expected;
    for (Node leaf = 4; leaf < graph.nodes(); leaf += 2)
      expected.insert(expected.end(), {leaf, 0, 2, 3, 1, leaf + 1});
    CHECK((nodes == expected));

    // Only a search that holds too much is taken in parts, and asks between them.
    is_due = true;
    CHECK(steps.find_paths(residual, batch, {5}).nodes.empty() == (backend != Backend::Cpu));
  }
}

TEST_CASE("check covers the operations of balanced, and names what it cannot") {
  const CheckReport report = check(complete_graph(12, Costs::Whole, 3), {.backend = Backend::Cpu});
  CHECK(report.mismatch.empty());
  for (const char* name :
       {"residual", "prune", "batch", "paths", "packing", "merge triangles", "rounded bound"}) {
    CAPTURE(name);
    CHECK(std::ranges::count(report.operations, name, &CheckedOperation::name) > 0);
  }
  CHECK(std::ranges::count(report.unchecked, "annealing") == 1);
}

}  // namespace lacut::test
