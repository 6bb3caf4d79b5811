// Whole solves, through the public interface.
#include <algorithm>
#include <cmath>
#include <future>

#include "lacut/blocks.hpp"
#include "support/catch.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

void require_same(const Result& one, const Result& other) {
  REQUIRE((one.labels == other.labels));
  REQUIRE(one.lower_bound == other.lower_bound);
}

Graph noisy_grid() {
  return generate(GraphKind::Grid2d, {.edges = 20'000, .noise = 1.2});
}

}  // namespace

TEST_CASE("bound <= optimum <= objective, and optimal is never claimed wrongly") {
  const std::uint32_t seed = GENERATE(range(0U, 120U));
  const auto nodes = static_cast<Node>(seed % 20 == 0 ? 9 : 2 + seed % 7);
  const Graph graph = random_graph(nodes, 3 * nodes, static_cast<Costs>(seed / 7 % 4), seed);
  const double optimum = brute_force_optimum(graph);
  for (const Mode mode : kAllModes) {
    CAPTURE(seed, to_string(mode));
    const Result result = traced_solve(graph, {.mode = mode, .backend = Backend::Cpu});
    REQUIRE(result.lower_bound <= optimum + 1e-12);
    if (mode == Mode::D) continue;
    require_valid(graph, result);
    REQUIRE(result.objective >= optimum - 1e-12);
    if (result.status == Status::Optimal) REQUIRE(result.objective == Approx(optimum).margin(1e-9));
  }
}

TEST_CASE("threads and the order of the edges change nothing", "[slow]") {
  const GraphKind kind = GENERATE(GraphKind::Grid2d, GraphKind::PowerLaw);
  const Mode mode = GENERATE(from_range(kAllModes));
  CAPTURE(to_string(mode));
  const Graph graph = generate(kind, {.edges = 40'000, .noise = 2});
  const auto run = [&](const Graph& input, int threads) {
    return traced_solve(input, {.mode = mode, .threads = threads, .tuning = {.neighbours = 6}});
  };
  const TracedResult expected = run(graph, 1);
  require_whole_mode(expected, mode);
  require_same(run(graph, 2), expected);
  require_same(run(shuffled(graph, 1), 7), expected);
}

TEST_CASE("another seed settles ties otherwise") {
  const Graph graph = generate(GraphKind::PowerLaw, {.edges = 3000, .noise = 1.5});
  CHECK((solve(graph, {.mode = Mode::P, .seed = 1}).labels !=
         solve(graph, {.mode = Mode::P}).labels));
}

TEST_CASE("graphs without edges, and isolated nodes") {
  const Mode mode = GENERATE(Mode::P, Mode::PD, Mode::Fast, Mode::Best);
  const Backend backend = GENERATE(from_range(usable_backends()));
  const Options options{.mode = mode, .backend = backend};
  CHECK(solve(graph_of({}), options).labels.empty());
  CHECK(solve(graph_of({{1, 1, 4}}, 3), options).labels == std::vector<Node>{0, 1, 2});
  const Result result = solve(graph_of({{3, 1, 1}, {1, 3, 1}, {2, 2, -1}}, 5), options);
  CHECK(result.labels == std::vector<Node>{0, 1, 2, 1, 3});
  CHECK(result.status == Status::Optimal);
  CHECK(result.edges == 1);
  CHECK(result.merged_edges == 1);
  CHECK(result.self_loops == 1);
}

TEST_CASE("many isolated nodes leave labels, names and initial labels as they are") {
  constexpr Node kLast = 50'000;
  const Graph graph = graph_of({{kLast, 2, 3}, {2, 7, -1}, {7, 9, 1}});
  const Result result = solve(graph);
  require_valid(graph, result);
  CHECK(result.clusters == kLast - 1);
  CHECK(result.labels[kLast] == 2);
  CHECK(solve(graph, {.mode = Mode::D}).lower_bound == -1);
  CHECK((solve(graph, {.initial_labels = result.labels}).labels == result.labels));
  CHECK((hierarchy(graph).back() == solve(graph, {.mode = Mode::P}).labels));
  CHECK(solve(graph_of({}, kLast)).clusters == kLast);
  CHECK_THROWS_WITH(solve(graph_of({{7, kLast, kInf}, {7, kLast, -kInf}})),
                    mentions("7 and 50000"));
}

TEST_CASE("costs of any size keep their meaning") {
  const Graph plain = random_graph(8, 14, Costs::Fractions, 4);
  const double optimum = brute_force_optimum(plain);
  REQUIRE(optimum < -1);
  std::vector<Edge> edges = edges_of(plain);
  SECTION("all scaled alike") {
    const double factor = GENERATE(1e-250, 1e-9, 1e280);
    for (Edge& edge : edges) edge.cost *= factor;
    CHECK(solve(graph_of(edges)).objective / factor == Approx(optimum));
  }
  SECTION("beside huge and tiny ones") {
    edges.insert(edges.end(), {{8, 9, 1e30}, {9, 10, 2e15}, {10, 11, 1e-25}, {11, 0, -1e-25}});
    const Result result = solve(graph_of(edges));
    CHECK(result.objective == Approx(optimum));
    CHECK(result.lower_bound == Approx(solve(plain).lower_bound).epsilon(1e-2));
  }
  SECTION("huge ones in conflict") {
    const Graph graph = graph_of({{0, 1, 3e30}, {1, 2, 1e30}, {0, 2, -2e30}, {2, 3, 0.5}});
    CHECK(solve(graph).labels == std::vector<Node>{0, 0, 1, 1});
  }
}

TEST_CASE("with whole costs, the bounds of independent parts round up one by one") {
  std::vector<Edge> edges;
  for (const Node hub : {0, 4, 8}) {  // odd wheels: the optimum is -1, and the relaxation -1.5
    for (Node i = 1; i <= 3; ++i) {
      edges.insert(edges.end(), {{hub, hub + i, 1}, {hub + i, hub + i % 3 + 1, -1}});
    }
  }
  const Result result = solve(graph_of(edges));
  CHECK(result.lower_bound == -3);
  CHECK(result.status == Status::Optimal);
}

TEST_CASE("cycles of any length tighten the bound") {
  std::vector<Edge> edges{{0, 199, -2.5}};
  for (Node i = 1; i < 200; ++i) edges.insert(edges.end(), {{i - 1, i, 1.25}, {i, 200, -9}});
  const Result result = solve(graph_of(edges));
  CHECK(result.objective == -9 * 199 - 1.25);
  CHECK(result.status == Status::Optimal);
}

TEST_CASE("a frustrated triangle is solved in every mode") {
  const Mode mode = GENERATE(Mode::P, Mode::PD, Mode::PDPlus, Mode::Fast, Mode::Balanced);
  CHECK(solve(graph_of({{0, 1, 2}, {1, 2, 2}, {0, 2, -5}}), {.mode = mode}).objective == -3);
}

TEST_CASE("PD and PD+ end with no two clusters attracting each other") {
  const Mode mode = GENERATE(Mode::PD, Mode::PDPlus);
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    const Graph graph =
        random_graph(60, 100 + 10 * static_cast<int>(seed), static_cast<Costs>(seed % 4), seed);
    const Graph between = contract(graph, solve(graph, {.mode = mode}).labels).graph;
    REQUIRE(std::ranges::all_of(between.costs(), [](double cost) { return cost <= 1e-9; }));
  }
}

TEST_CASE("a chain of conflicts with rising costs takes few levels") {
  constexpr Node kNodes = 5000;
  std::vector<Edge> edges;
  for (Node i = 2; i < kNodes; ++i)
    edges.insert(edges.end(), {{i - 1, i, 1e4 + i}, {i - 2, i, -1e5}});
  int levels = 0;
  const auto count = [&](const Progress&) { return ++levels > 0; };
  solve(graph_of(edges), {.mode = GENERATE(Mode::P, Mode::Fast), .progress = count});
  CHECK(levels < 60);
}

TEST_CASE("constraints hold in every mode, and contradictions are named") {
  const Mode mode = GENERATE(from_range(kAllModes));
  const Graph graph = random_graph(400, 2000, Costs::WithConstraints, 5);
  const TracedResult result = traced_solve(graph, {.mode = mode});
  require_whole_mode(result, mode);
  CHECK(std::isfinite(result.lower_bound));
  if (mode != Mode::D) require_valid(graph, result);
  CHECK_THROWS_WITH(solve(graph_of({{3, 1, kInf}, {1, 2, kInf}, {3, 2, -kInf}}), {.mode = mode}),
                    mentions("3 and 2"));
}

TEST_CASE("a finite cost beside a cannot-link edge counts in objective and bound") {
  const Graph graph = graph_of({{0, 1, -kInf}, {1, 0, -2}, {1, 2, kInf}, {0, 2, -3}});
  const Result result = solve(graph, {.mode = GENERATE(from_range(kAllModes))});
  CHECK(result.lower_bound == -5);
}

TEST_CASE("initial labels are refined, and never made worse") {
  const Graph graph = noisy_grid();
  std::vector<Node> stripes(graph.nodes());
  for (Node node = 0; node < graph.nodes(); ++node) stripes[node] = -(node / 300);
  const Result refined = solve(graph, {.mode = Mode::Fast, .initial_labels = stripes});
  require_valid(graph, refined);
  CHECK(refined.objective < evaluate(graph, stripes).objective);
  const double time_limit = GENERATE(0.0, kInf);
  const Options again{
      .mode = Mode::Fast, .time_limit = time_limit, .initial_labels = refined.labels};
  CHECK(solve(graph, again).objective <= refined.objective);

  const std::vector<Node> joined{7, 7};
  CHECK_THROWS_WITH(solve(graph_of({{0, 1, -kInf}}), {.initial_labels = joined}),
                    mentions("cannot-link"));
  CHECK_THROWS_WITH(solve(graph, {.initial_labels = joined}), mentions("2 initial labels"));
  CHECK_THROWS_AS(solve(graph, {.mode = Mode::P, .initial_labels = stripes}), InvalidInput);
}

TEST_CASE("a solve that is ended at any point gives a valid result") {
  const Graph graph = random_graph(150, 700, Costs::WithConstraints, 2);
  const double best_known = solve(graph, {.mode = Mode::Fast}).objective;
  const Mode mode = GENERATE(Mode::P, Mode::PD, Mode::Best);
  for (int polls = 0; polls < 6000; polls += 1 + polls / 4) {
    int left = polls;
    const Result result =
        certified_solve(graph, {.mode = mode, .interrupted = [&] { return --left < 0; }});
    require_valid(graph, result);
    REQUIRE(result.lower_bound <= best_known);
    REQUIRE((result.status == Status::Interrupted) == (left < 0));
  }
  CHECK(solve(graph, {.mode = mode, .time_limit = 0}).status == Status::TimeLimit);
}

TEST_CASE("with more time, best is never worse") {
  const Graph graph = random_graph(300, 1500, Costs::Fractions, 4);
  TracedResult previous = traced_solve(graph, stopped_at(0, {.mode = Mode::Best}));
  int stops_in_best = 0;
  for (int polls = 1; previous.status == Status::Interrupted; polls += 1 + polls / 10) {
    CAPTURE(polls);
    const TracedResult result = traced_solve(graph, stopped_at(polls, {.mode = Mode::Best}));
    REQUIRE(result.objective <= previous.objective);
    REQUIRE(result.lower_bound >= previous.lower_bound);
    stops_in_best += result.times_reached(Milestone::Best);
    previous = result;
  }
  require_whole_mode(previous, Mode::Best);
  CHECK(stops_in_best > 3);
}

TEST_CASE("the progress callback sees each level, and can cancel") {
  const Graph graph = noisy_grid();
  std::vector<Progress> seen;
  std::size_t wanted = SIZE_MAX;
  const Options options{.mode = Mode::P, .progress = [&](const Progress& progress) {
                          seen.push_back(progress);
                          return seen.size() < wanted;
                        }};
  const Result whole = solve(graph, options);
  CHECK(seen.back().phase == "done");
  CHECK(seen.back().objective == whole.objective);
  CHECK(std::ranges::is_sorted(seen, std::greater{}, &Progress::objective));

  seen.clear();
  wanted = 2;
  const Result cancelled = solve(graph, options);
  CHECK(cancelled.status == Status::Interrupted);
  CHECK(cancelled.objective == std::min(seen[1].objective, 0.0));
}

TEST_CASE("two solves at once do not disturb each other") {
  const Graph graph = noisy_grid();
  const Options options{.mode = Mode::PD,
                        .backend = GENERATE(from_range(usable_backends())),
                        .threads = 2,
                        .tuning = {.neighbours = 3}};
  auto other = std::async(std::launch::async, [&] { return solve(graph, options); });
  const Result own = solve(graph, options);
  require_same(own, other.get());
}

TEST_CASE("wrong arguments are named") {
  CHECK_THROWS_WITH(solve(graph_of({}), {.threads = -1}), mentions("threads"));
  CHECK_THROWS_WITH(solve(graph_of({}), {.tuning = {.cycle_length = 6}}), mentions("cycle_length"));
  CHECK_THROWS_WITH(parse_mode("quick"), mentions("balanced"));
}

}  // namespace lacut::test
