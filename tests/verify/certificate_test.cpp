// What the solver's certificates prove, and what they tell about edges.
#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

std::string text_of(const Result& result) {
  const Folder folder;
  result.certificate.value().write(folder / "proof");
  return folder.read("proof");
}

Graph network_of_ones(Node nodes) {
  const Graph shape = random_graph(40, 90, Costs::Whole, 5);
  return Graph::from_edges(shape.u(), shape.v(), std::vector(shape.u().size(), 1.0), nodes);
}

/// The best objective among the clusterings that agree with all decided edges.
double optimum_as_decided(const Graph& graph, const Certificate& certificate) {
  double best = kInf;
  for_each_clustering(graph.nodes(), [&](const std::vector<Node>& labels) {
    for (std::size_t e = 0; e < graph.u().size(); ++e) {
      const bool is_cut = labels[graph.u()[e]] != labels[graph.v()[e]];
      if (certificate.decided()[e] != 0 && is_cut != (certificate.reparametrised_costs()[e] < 0))
        return;
    }
    const Evaluation found = evaluate(graph, labels);
    if (found.broken_constraints + found.disconnected_clusters == 0)
      best = std::min(best, found.objective);
  });
  return best;
}

}  // namespace

TEST_CASE("a certificate reproduces the bound in each mode and kind, and changes nothing") {
  const Graph plain = random_graph(90, 260, Costs::WithConstraints, 1);
  const Graph small = network_of_ones(40);
  const Graph large = network_of_ones(700);
  const std::vector<std::pair<Graph, std::string>> kinds{
      {plain, "must-link"},
      {random_graph(400, 520, Costs::Whole, 2), "dominant"},
      {with_lifted(plain, random_graph(90, 99, Costs::Fractions, 3)), "must-link"},
      {graph_of({{0, 1, 1e30}, {1, 2, 0.5}, {0, 3, 0.7}, {2, 3, -0.6}}), "hard 1e+30"},
      {graph_of({{9, 50'000, 2}, {9, 7, 2}, {7, 50'000, -1.5}}), "nodes 50001"},
      {small.with_modularity(), "factor"},
      {small.with_cpm(0.3), "pairs all"},
      {random_graph(30, 90, Costs::WithConstraints, 4).with_modularity(0.7), "pairs all"},
      {large.with_absent_cost(-1), "pairs "},
      {large.with_cpm(0.3), "pairs "},
      {large.with_modularity(), "triangles 0"}};
  const Folder folder;
  for (const auto& [graph, statement] : kinds) {
    for (const Mode mode : {Mode::PD, Mode::D, Mode::Fast, Mode::Balanced}) {
      if (graph.nodes() == large.nodes() && (mode == Mode::PD || mode == Mode::D)) continue;
      CAPTURE(statement, to_string(mode));
      const Result plainly = solve(graph, {.mode = mode});
      CHECK(!plainly.certificate);
      const Result result = certified_solve(graph, {.mode = mode});
      CHECK((result.labels == plainly.labels));
      CHECK(result.lower_bound == plainly.lower_bound);
      CHECK(result.notes == plainly.notes);
      result.certificate.value().write(folder / "proof.gz");
      CHECK(verify(graph, folder / "proof.gz").lower_bound ==
            Approx(result.lower_bound).epsilon(1e-11).margin(1e-9));
      if (mode == Mode::Balanced) CHECK_THAT(text_of(result), mentions(statement));
    }
  }
}

TEST_CASE("every back end writes the same certificate", "[backends]") {
  const Graph graph = random_graph(120, 170, Costs::Whole, 2);
  const Mode mode = GENERATE(Mode::D, Mode::Balanced);
  const std::string expected =
      text_of(traced_solve(graph, {.mode = mode, .backend = Backend::Cpu}));
  CHECK_THAT(expected, !mentions("triangles 0"));
  for (const Backend backend : usable_backends())
    CHECK(text_of(traced_solve(graph, {.mode = mode, .backend = backend})) == expected);
}

TEST_CASE("the witness is that of the best bound, wherever the solve stops") {
  const Graph graph = random_graph(60, 300, GENERATE(Costs::Whole, Costs::WithCannotLinks), 1);
  const Mode mode = GENERATE(Mode::D, Mode::Best);
  TracedResult result;
  int polls = 0;
  do {
    polls += 1 + polls / 60;
    result = traced_solve(graph, stopped_at(polls, {.mode = mode, .backend = Backend::Cpu}));
  } while (result.status == Status::Interrupted);
  require_whole_mode(result, mode);
  if (mode == Mode::Best) CHECK(result.times_reached(Milestone::Loosening) > 0);
}

TEST_CASE("one optimum agrees with all decided edges") {
  std::int64_t by_gap = 0;
  std::int64_t open = 0;
  for (std::uint32_t seed = 0; seed < 160; ++seed) {
    const Graph plain = random_graph(7, 9 + seed % 17, static_cast<Costs>(seed / 5 % 4), seed);
    const std::vector graphs{plain, plain,
                             with_lifted(plain, random_graph(7, 5, Costs::Whole, ~seed)),
                             plain.with_absent_cost(-0.5), plain.with_modularity()};
    const Graph& graph = graphs[seed % 5];
    const double optimum = brute_force_optimum(graph);
    for (const Mode mode : {Mode::PD, Mode::D, Mode::Fast, Mode::Balanced}) {
      CAPTURE(seed, to_string(mode));
      const Certificate proof = certified_solve(graph, {.mode = mode}).certificate.value();
      REQUIRE(optimum_as_decided(graph, proof) == Approx(optimum).margin(1e-9));
      for (std::size_t e = 0; e < graph.u().size(); ++e) {
        const double cost = proof.reparametrised_costs()[e];
        by_gap += int{proof.decided()[e] != 0 && cost > 0 && cost < kInf};
        open += int{proof.decided()[e] == 0};
      }
    }
  }
  CHECK(by_gap > 1000);
  CHECK(open > 1000);
}

TEST_CASE("a gap in one component leaves the edges of another decided") {
  std::vector<Edge> edges{{4, 5, 0.3}, {5, 6, 0.3}, {4, 6, 0.3}, {0, 4, -0.1}};
  for (Node i = 1; i <= 3; ++i) edges.insert(edges.end(), {{0, i, 9.5}, {i, i % 3 + 1, -9.5}});
  const Result result = certified_solve(graph_of(edges), {.mode = Mode::PD});
  REQUIRE(result.gap() > 4);
  const std::span<const std::uint8_t> decided = result.certificate.value().decided();
  CHECK(std::ranges::count(decided.first(4), 1) == 4);
  CHECK(result.certificate.value().reparametrised_costs()[0] == Approx(0.3));
}

#ifdef LACUT_WITH_CLP
TEST_CASE("exact says what its certificate leaves to trust") {
  const Graph graph = complete_graph(12, Costs::Whole, 3);
  const Result result = certified_solve(graph, {.mode = Mode::Exact});
  REQUIRE(result.status == Status::Optimal);
  CHECK(result.certificate.value().lower_bound() == solve(graph).lower_bound);
  CHECK_THAT(result.notes.at(0), mentions("comes from branch and cut, and is left to trust"));
  CHECK(!verify(graph, result.certificate.value(), result.labels).is_optimal);
}
#endif

}  // namespace lacut::test
