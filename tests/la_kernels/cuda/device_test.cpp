// What runs both on a GPU and on the test double.
#include "cuda/device.hpp"

#include "support/catch.hpp"
#include "support/graphs.hpp"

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

TEST_CASE("arrays on the device are solved there, and the labels stay", "[backends]") {
  const Graph graph = random_graph(60, 200, Costs::WithConstraints, 1);
  const la::cuda::Selection selection(0);
  la::cuda::Device device(0);
  const la::Array<Node> u(device, graph.u());
  const la::Array<Node> v(device, graph.v());
  const la::Array<double> costs(device, graph.costs());
  la::Array<Node> labels(device, graph.nodes());
  DeviceEdges edges{graph.nodes(), costs.size(), u.data(), v.data(), costs.data()};

  const Result result = solve(edges, labels.data(), {.mode = Mode::PD});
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
    CHECK_THROWS_WITH(solve(edges, labels.data()), mentions("out of range"));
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
