// What runs both on a GPU and on the test double.
#include "cuda/device.hpp"

#include "lacut/blocks.hpp"
#include "lacut/check.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/small_blocks.hpp"

namespace lacut::test {

TEST_CASE("each way to multiply can be forced, and gives the same result", "[backends]") {
  const Graph graph = generate(GraphKind::PowerLaw, {.edges = 1500, .noise = 1.2});
  Options options{.mode = GENERATE(Mode::PDPlus, Mode::Fast),
                  .backend = Backend::Cpu,
                  .tuning = {.neighbours = 5}};
  const Result expected = solve(graph, options);
  options.backend = Backend::Cuda;
  options.spgemm = GENERATE(Spgemm::Alg1, Spgemm::Alg2, Spgemm::Alg3, Spgemm::Sort);
  const Result result = solve(graph, options);
  CHECK((result.labels == expected.labels));
  CHECK(result.lower_bound == expected.lower_bound);
}

TEST_CASE("in many blocks, every step agrees with the reference", "[backends]") {
  const SmallBlocks blocks(200, 40);
  const Graph graph = GENERATE(generate(GraphKind::Grid2d, {.edges = 600, .noise = 0.8}),
                               random_graph(150, 450, Costs::WithConstraints, 2), star(240));
  const Options options{.mode = GENERATE(Mode::PD, Mode::Fast),
                        .backend = Backend::Cuda,
                        .spgemm = GENERATE(Spgemm::Alg1, Spgemm::Sort),
                        .tuning = {.iterations = 2, .neighbours = 4}};
  CAPTURE(graph.nodes(), to_string(options.mode), options.spgemm);
  const CheckReport report = check(graph, options);
  CHECK(report.mismatch.empty());
  CHECK(std::ranges::count(report.operations, "contraction", &CheckedOperation::name) > 0);
}

TEST_CASE("in many blocks, giant and empty clusters are contracted as on the CPU", "[backends]") {
  const SmallBlocks blocks(GENERATE(1, 60), GENERATE(3, 1000));
  const Graph graph = random_graph(50, 150, Costs::Whole, 4);
  std::vector<Node> labels(graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node)
    labels[node] = node % 2 == 0 ? 9 : node % 3 == 0 ? 70 : 10 + node;
  const Contraction expected = contract(graph, labels, {.backend = Backend::Cpu});
  const Contraction found = contract(
      graph, labels, {.backend = Backend::Cuda, .spgemm = GENERATE(Spgemm::Alg1, Spgemm::Sort)});
  CHECK((edges_of(found.graph) == edges_of(expected.graph)));
  CHECK(found.inside == expected.inside);
}

TEST_CASE("paths that are searched in parts give the CPU's bound", "[backends]") {
  const SmallBlocks blocks(300, 40);
  const Graph graph = GENERATE(star(100), distant_stars(30));
  const Result expected = solve(graph, {.backend = Backend::Cpu});
  REQUIRE(expected.lower_bound >
          solve(graph, {.mode = Mode::Fast, .backend = Backend::Cpu}).lower_bound);
  CHECK(solve(graph, {.backend = Backend::Cuda}).lower_bound == expected.lower_bound);
}

TEST_CASE("a lifted problem gets the CPU's labels, wherever auto hands over", "[backends]") {
  const Graph graph = with_lifted(generate(GraphKind::Grid2d, {.edges = 900, .noise = 1}),
                                  random_graph(190, 900, Costs::Fractions, 1));
  Options options{
      .mode = GENERATE(Mode::PD, Mode::Fast), .backend = Backend::Cpu, .tuning = {.neighbours = 4}};
  const Result expected = solve(graph, options);
  options.backend = Backend::Auto;
  options.min_device_edges = GENERATE(0, 900);
  const Result result = solve(graph, options);
  CHECK(result.backend == Backend::Cuda);
  CHECK(result.notes.empty());
  CHECK((result.labels == expected.labels));
  CHECK(result.lower_bound == expected.lower_bound);
}

TEST_CASE("arrays on the device are solved there, and the labels stay", "[backends]") {
  const Graph graph = random_graph(60, 200, Costs::WithConstraints, 1);
  const la::cuda::Selection selection(0);
  la::cuda::Device device(0);
  const la::Array<Node> u(device, graph.u());
  const la::Array<Node> v(device, graph.v());
  const la::Array<double> costs(device, graph.costs());
  la::Array<Node> labels(device, graph.nodes());
  DeviceEdges edges{graph.nodes(), costs.size(), u.data(), v.data(), costs.data()};

  const Options options{.mode = Mode::PD, .min_device_edges = GENERATE(0, 100, 1000)};
  const Result result = solve(edges, labels.data(), options, device.stream());
  CHECK(result.backend == (options.min_device_edges > edges.count ? Backend::Cpu : Backend::Cuda));
  CHECK(result.notes.empty());
  CHECK(result.labels.empty());
  CHECK(labels.download() == solve(graph, {.mode = Mode::PD, .backend = Backend::Cpu}).labels);

  SECTION("beside many isolated nodes") {
    edges.nodes = 5000;
    la::Array<Node> more(device, edges.nodes);
    solve(edges, more.data(), {.mode = Mode::P});
    CHECK((more.download() ==
           solve(graph_of(edges_of(graph), edges.nodes), {.mode = Mode::P}).labels));
  }
  SECTION("a host array is refused") {
    edges.v = graph.v().data();
    CHECK_THROWS_WITH(solve(edges, labels.data()), mentions("v does not lie"));
  }
  SECTION("a node out of range is refused") {
    edges.nodes = 10;
    CHECK_THROWS_AS(solve(edges, labels.data(), options), InvalidInput);
    CHECK_THROWS_WITH(solve(edges, labels.data(), {.backend = Backend::Cuda}),
                      mentions("out of range"));
  }
  SECTION("a size beyond the index type is refused before any work") {
    edges.count = std::int64_t{1} << 31;
    CHECK_THROWS_WITH(solve(edges, labels.data()), mentions("2147483648"));
  }
}

TEST_CASE("a device that does not exist is named", "[backends]") {
  CHECK_THROWS_WITH(solve(graph_of({}), {.backend = Backend::Cuda, .device = 99}),
                    mentions("no device 99"));
}

}  // namespace lacut::test
