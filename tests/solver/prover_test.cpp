// The prover on its own, where no heuristic can hide its faults.
#include <random>

#include "solver/exact/prove.hpp"
#include "solver/exact/separation.hpp"
#include "support/catch.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

namespace exact = solver::exact;

/// The most that any clustering exceeds the inequality by.
double worst_violation(const exact::Instance& instance, const exact::Inequality& inequality) {
  double worst = -kInf;
  std::vector<double> y(instance.edge_count());
  for_each_clustering(instance.nodes(), [&](const std::vector<Node>& labels) {
    for (const auto [edge, coefficient] : inequality.terms) {
      y[edge] = labels[instance.edges()[edge].u] == labels[instance.edges()[edge].v] ? 1 : 0;
    }
    worst = std::max(worst, inequality.violation(y));
  });
  return worst;
}

}  // namespace

TEST_CASE("every kind of inequality holds for every clustering, and cuts off its solution") {
  constexpr Node kNodes = 6;
  const std::string kind = GENERATE("triangles", "cycles", "wheels", "partitions", "deepest");
  int count = 0;
  int with_two_centres = 0;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    Workbench bench(seed % 2 == 0 ? complete_graph(kNodes, Costs::Whole, seed)
                                  : random_graph(kNodes, 20, Costs::Whole, seed));
    const exact::Instance instance = exact::Instance::of(bench.a());
    // High between the first one or two nodes and the others, as in a star or a 2-partition.
    std::mt19937 random(seed);
    const Node centres = 1 + static_cast<Node>(seed / 2 % 2);
    std::vector<double> y;
    for (const auto& [u, v, cost] : instance.edges()) {
      const bool is_spoke = u < centres && v >= centres;
      y.push_back(
          std::min(1.0, static_cast<double>(random() % 5 + (is_spoke ? 5 : 0) + seed % 3) / 10));
    }
    const exact::Support support(bench.run(), instance, y);
    exact::Inequalities found;
    if (kind == "triangles") exact::find_triangles(support, found);
    if (kind == "cycles") exact::find_cycles(support, found);
    if (kind == "deepest") found = exact::separate(support);
    for (Node centre = 0; centre < kNodes; ++centre) {
      if (kind == "wheels") exact::find_odd_wheels(support, {support, centre}, found);
      if (kind == "partitions") exact::find_two_partitions(support, {support, centre}, found);
    }
    for (const exact::Inequality& inequality : found) {
      CAPTURE(kind, seed);
      REQUIRE(worst_violation(instance, inequality) <= 0);
      REQUIRE(inequality.violation(y) > 0);
      ++count;
      with_two_centres += inequality.limit == 2 ? 1 : 0;
    }
  }
  CHECK(count >= 20);
  if (kind == "partitions") CHECK(with_two_centres > 0);
}

#ifdef LACUT_WITH_CLP

TEST_CASE("from a poor start and without heuristics, the prover finds and proves the optimum") {
  for (std::uint32_t seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    const Costs costs = seed % 3 == 0   ? Costs::Whole
                        : seed % 3 == 1 ? Costs::Fractions
                                        : Costs::WithCannotLinks;
    const Graph graph =
        seed % 5 == 0 ? random_graph(8, 22, costs, seed) : complete_graph(8, costs, seed);
    Workbench bench(graph);
    solver::Run& run = bench.run();
    const solver::Precision precision{costs == Costs::Whole ? Workbench::kScale : 1};
    const auto [found, gap] =
        solver::prove(run, bench.a(), run.partitions().singletons(8), {}, {precision, false});
    const double objective = run.contraction().cut_cost(bench.a(), found);
    const Graph rounded = graph_of(bench.edges(), 8);
    REQUIRE(evaluate(rounded, found.labels.download()).broken_constraints == 0);
    REQUIRE(objective == brute_force_optimum(rounded));
    REQUIRE(gap == 0);
  }
}

TEST_CASE("where it has to branch, the prover without heuristics agrees with the one with them") {
  const Graph graph = complete_graph(GENERATE(15, 17), Costs::Whole, GENERATE(range(0U, 6U)));
  const double optimum = solve(graph, {.mode = Mode::Exact}).objective * Workbench::kScale;
  const auto prove_within = [&](int polls) {
    Workbench bench(graph, {.backend = Backend::Cpu, .interrupted = [&] { return --polls < 0; }});
    solver::Run& run = bench.run();
    const auto [found, gap] =
        solver::prove(run, bench.a(), run.partitions().singletons(graph.nodes()), {},
                      {{Workbench::kScale}, false});
    const double objective = run.contraction().cut_cost(bench.a(), found);
    REQUIRE(objective - gap <= optimum);
    if (!run.stop_reason()) REQUIRE(objective == optimum);
    return !run.stop_reason();
  };
  for (int polls = 100; !prove_within(polls);) polls *= 2;
}

TEST_CASE("from a start that is nearly optimal, the prover still finds what is better") {
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    const Graph graph = complete_graph(18, Costs::Whole, seed);
    const Result good = solve(graph);
    std::vector<Node> nearest;
    double least_loss = kInf;
    for (Node move = 0; move < graph.nodes() * good.clusters; ++move) {
      std::vector<Node> labels = good.labels;
      labels[move / good.clusters] = move % good.clusters;
      const double loss = evaluate(graph, labels).objective - good.objective;
      if (loss <= 0 || loss >= least_loss) continue;
      least_loss = loss;
      nearest = labels;
    }
    Workbench bench(graph);
    solver::Run& run = bench.run();
    const solver::Proof proof = solver::prove(
        run, bench.a(), {{run.memory(), nearest}, good.clusters}, {}, {{Workbench::kScale}, false});
    REQUIRE(run.contraction().cut_cost(bench.a(), proof.clustering) <=
            good.objective * Workbench::kScale);
  }
}

#endif

TEST_CASE("a triangle may be cut in any of its five ways") {
  CHECK(solver::triangle_minimum(-1, -2, -4) == -7);
  CHECK(solver::triangle_minimum(-1, -2, 4) == -3);
  CHECK(solver::triangle_minimum(-1, 2, 4) == 0);
}

}  // namespace lacut::test
