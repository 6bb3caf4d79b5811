// Solves that are cut short, or that would take too many levels.
#include "support/catch.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

Graph network(std::int64_t edges) {
  const Graph planted = generate(GraphKind::Grid2d, {.edges = edges});
  return Graph::from_edges(planted.u(), planted.v(), std::vector(planted.u().size(), 1.0));
}

Graph path_with_lifted(Node nodes, double cost, const std::function<Node(Node)>& partner_of) {
  std::vector<Edge> path;
  std::vector<Edge> lifted;
  for (Node node = 1; node < nodes; ++node) {
    path.push_back({node - 1, node, cost});
    if (node > 1) lifted.push_back({partner_of(node), node, 1});
  }
  return with_lifted(graph_of(path), graph_of(lifted));
}

std::vector<Graph> problems_to_stop() {
  const Graph plain = random_graph(40, 120, Costs::WithConstraints, 1);
  return {plain,
          with_lifted(plain, random_graph(40, 60, Costs::Fractions, 2)),
          network(150).with_modularity(),
          network(150).with_absent_cost(-1e9),
          plain.with_cpm(0.3),
          plain.with_modularity()};
}

}  // namespace

TEST_CASE("at whichever poll it stops, a solve is no worse than its start") {
  const Graph graph = GENERATE(from_range(problems_to_stop()));
  const Result start = solve(graph, {.mode = Mode::Fast, .backend = Backend::Cpu});
  int stops = 0;
  for (int poll = 0; poll < 500; poll += 1 + poll / 200) {
    CAPTURE(poll);
    const Result result =
        certified_solve(graph, stopped_at(poll, {.seed = 1, .initial_labels = start.labels}));
    REQUIRE(result.objective <= start.objective);
    REQUIRE(result.lower_bound <= result.objective);
    REQUIRE(evaluate(graph, result.labels).broken_constraints == 0);
    if (result.status != Status::Interrupted) break;
    ++stops;
  }
  CHECK(stops > 10);
}

TEST_CASE("a stop during the bound on near pairs keeps the clustering") {
  const Graph graph = network(3500).with_absent_cost(-1);
  REQUIRE(graph.nodes() > 600);
  const auto at_bound = [](const Progress& progress) { return progress.phase != "bound"; };
  const Result result = certified_solve(graph, {.progress = at_bound});
  CHECK(result.status == Status::Interrupted);
  CHECK(result.objective <= solve(graph, {.mode = Mode::Fast}).objective);
}

TEST_CASE("forming all pairs can be stopped") {
  const Graph graph = graph_of({{0, 1, 1}}, 20'000).with_modularity();
  const Mode mode = GENERATE(Mode::PD, Mode::D);
  const Result result = solve(graph, stopped_at(1, {.mode = mode, .backend = Backend::Cpu}));
  CHECK(result.status == Status::Interrupted);
  CHECK(result.lower_bound <= 0);
  CHECK(result.labels.size() == (mode == Mode::D ? 0 : 20'000));
}

TEST_CASE("levels that join next to nothing end soon") {
  constexpr Node kNodes = 10'000;
  std::vector<Edge> rising;
  for (Node node = 1; node < kNodes; ++node) rising.push_back({node - 1, node, 1.0 * node});
  const int which = GENERATE(0, 1, 2);
  const Graph graph = which == 0 ? graph_of(rising).with_absent_cost(-1e-9)
                                 : path_with_lifted(kNodes, -0.1, [](Node) { return 0; });
  const Mode mode = which == 2 ? Mode::P : Mode::Fast;
  int levels = 0;
  const auto count = [&](const Progress& progress) {
    levels += progress.phase == "contract" ? 1 : 0;
    return true;
  };
  const Result result = solve(graph, {.mode = mode, .backend = Backend::Cpu, .progress = count});
  CHECK(levels < 300);
  CHECK(result.objective <= 0);
}

TEST_CASE("no result is worse than the connected components") {
  SECTION("a path that costs nothing, with lifted edges") {
    const Graph graph = path_with_lifted(
        3000, 0, [](Node node) { return static_cast<Node>(node * 7919LL % (node - 1)) / 2; });
    CHECK(solve(graph, {.mode = GENERATE(Mode::P, Mode::Fast)}).objective == 0);
  }
  SECTION("a solve that is cancelled at once") {
    const Graph graph = random_graph(50, 200, Costs::Whole, 1);
    const Result result = solve(
        graph, stopped_at(0, {.mode = GENERATE(Mode::PD, Mode::Fast), .backend = Backend::Cpu}));
    CHECK(result.status == Status::Interrupted);
    CHECK(result.objective == 0);
    require_valid(graph, result);
  }
  SECTION("unless a constraint forbids them") {
    const Graph graph = graph_of({{0, 1, 5}, {1, 2, 5}, {0, 2, -kInf}});
    require_valid(graph, solve(graph, stopped_at(0, {.mode = Mode::PD, .backend = Backend::Cpu})));
  }
}

}  // namespace lacut::test
