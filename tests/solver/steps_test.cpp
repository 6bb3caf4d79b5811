// What each step promises, tested on its own.
#include <map>
#include <set>

#include "cpu/products.hpp"
#include "solver/dual/relaxation.hpp"
#include "solver/interfaces/ranking.hpp"
#include "solver/refine/recombine.hpp"
#include "solver/steps/cycles.hpp"
#include "support/catch.hpp"
#include "support/workbench.hpp"

namespace lacut::test {
namespace {

using solver::Cost;
using CostMap = std::map<std::pair<Node, Node>, Cost>;

CostMap costs_by_ends(const Workbench& bench) {
  CostMap costs;
  for (const auto& [u, v, cost] : bench.edges()) costs[{u, v}] = costs[{v, u}] = cost;
  return costs;
}

bool is_within_hops(const CostMap& costs, Node from, Node to, int hops) {
  std::set<Node> reached{from};
  for (int hop = 0; hop < hops; ++hop) {
    const std::set<Node> before = reached;
    for (const auto& [ends, cost] : costs) {
      if (cost > 0 && before.contains(ends.first)) reached.insert(ends.second);
    }
  }
  return reached.contains(to);
}

std::vector<std::vector<Node>> cycles_of(const Workbench& bench, const solver::CycleRule& rule) {
  la::cpu::Executor executor(1);
  la::cpu::FusedProducts products(executor);
  const solver::Stop never;
  std::vector<std::vector<Node>> cycles;
  for (const la::Walk& w :
       solver::conflicted_cycles<la::cpu::Executor>({executor, products, never}, bench.a(), rule)) {
    if (w.width == 0) continue;
    cycles.push_back({w.first, w.after_first, w.middle, w.before_last, w.last});
    std::erase(cycles.back(), la::kNone);
  }
  return cycles;
}

/// LB(λ) by its definition.
Cost bound_from_multipliers(const Workbench& bench, const solver::Triangles& triangles) {
  CostMap costs;
  for (const auto& [u, v, cost] : bench.edges()) costs[{u, v}] = cost;
  Cost bound = 0;
  for (la::Index t = 0; t < triangles.size(); ++t) {
    const auto [i, j, k] = triangles.corners[t];
    const Cost ij = triangles.costs[t];
    const Cost ik = triangles.costs[triangles.size() + t];
    const Cost jk = triangles.costs[2 * triangles.size() + t];
    costs[{i, j}] -= ij;
    costs[{i, k}] -= ik;
    costs[{j, k}] -= jk;
    bound += std::min({0.0, ij + ik, ij + jk, ik + jk, ij + ik + jk});
  }
  for (const auto& [ends, cost] : costs) bound += std::min(cost, 0.0);
  return bound;
}

}  // namespace

TEST_CASE("cycles are simple and conflicted, and without budgets no repulsive edge is missed") {
  const std::uint32_t seed = GENERATE(range(0U, 20U));
  const int longest = GENERATE(3, 4, 5);
  const int neighbours = GENERATE(0, 2);
  const Workbench bench(random_graph(40, 90, Costs::Whole, seed));
  const CostMap costs = costs_by_ends(bench);

  std::set<std::pair<Node, Node>> covered;
  const solver::CycleRule rule{seed, 3, longest, neighbours, 0, GENERATE(1, la::kMaxIndex)};
  for (const std::vector<Node>& nodes : cycles_of(bench, rule)) {
    REQUIRE(std::ssize(nodes) <= longest);
    REQUIRE(std::set(nodes.begin(), nodes.end()).size() == nodes.size());
    REQUIRE(costs.at({nodes.front(), nodes.back()}) < 0);
    for (int i = 1; i < std::ssize(nodes); ++i) REQUIRE(costs.at({nodes[i - 1], nodes[i]}) > 0);
    covered.emplace(nodes.front(), nodes.back());
  }
  if (neighbours > 0) return;
  for (const auto& [u, v, cost] : bench.edges()) {
    if (cost < 0) REQUIRE(covered.contains({u, v}) == is_within_hops(costs, u, v, longest - 1));
  }
}

TEST_CASE("the triangle budget holds on a dense graph") {
  Workbench bench(random_graph(60, 1500, Costs::Fractions, 1));
  const auto repulsive = std::ranges::count_if(bench.edges(), [](auto& e) { return e.cost < 0; });
  const la::Index triangles = bench.run().dual().separate(bench.a(), {0, 3, 5, 0, 0.5}, {}).size();
  CHECK(triangles <= repulsive / 2 + 1);
  CHECK(triangles > repulsive / 4);
}

TEST_CASE("the bound never falls from one iteration to the next") {
  const std::uint32_t seed = GENERATE(range(0U, 10U));
  const Costs kind = GENERATE(Costs::Whole, Costs::Fractions, Costs::WithCannotLinks);
  Workbench bench(random_graph(50, 250, kind, seed));
  solver::Triangles triangles = bench.run().dual().separate(bench.a(), {seed, 3, 5, 0, 0}, {});
  const Cost trivial = bench.run().dual().repulsion(bench.a());
  Cost previous = trivial;
  for (int iteration = 0; iteration < 30; ++iteration) {
    la::Matrix costs = bench.a().clone();
    Cost bound = bench.run().dual().pass_messages(costs, triangles, {1});
    bound += bench.run().dual().repulsion(costs);
    REQUIRE(bound >= previous);
    previous = bound;
  }
  CHECK(previous > trivial);
}

TEST_CASE("the kept bound rises, and equals the one recomputed from the multipliers") {
  Workbench bench(generate(GENERATE(from_range(kAllKinds)), {.edges = 3000, .noise = 1}));
  solver::Relaxation relaxation(bench.run(), bench.a(), 1);
  const la::Partition guide = bench.run().selection().forest(bench.a(), {});
  const Cost trivial = relaxation.bound();
  for (int round = 0; round < 4; ++round) {
    const Cost before = relaxation.bound();
    relaxation.tighten(1'000'000, guide, 0);
    REQUIRE(relaxation.bound() >= before);
    REQUIRE(relaxation.bound() == bound_from_multipliers(bench, relaxation.triangles()));
  }
  CHECK(relaxation.bound() > trivial);
}

TEST_CASE("the pruned forest holds no conflict, and joins something") {
  const std::uint32_t seed = GENERATE(range(0U, 30U));
  Workbench bench(random_graph(200, 500, seed % 2 == 0 ? Costs::Whole : Costs::Fractions, seed));
  const la::Partition k = bench.run().selection().forest(bench.a(), {seed});
  CHECK(k.clusters < k.nodes());
  for (const auto& [u, v, cost] : bench.edges()) {
    if (cost < 0) REQUIRE(k.labels[u] != k.labels[v]);
  }
}

TEST_CASE("every plain round gains, and a rollback never loses") {
  const std::uint32_t seed = GENERATE(range(0U, 10U));
  const Graph graph = random_graph(80, 600, GENERATE(Costs::Whole, Costs::WithCannotLinks), seed);
  Workbench bench(graph);
  solver::MoveState state =
      bench.run().moves().start_moves(bench.run().partitions().singletons(graph.nodes()));
  const auto objective = [&] {
    return bench.run().contraction().cut_cost(bench.a(), state.clustering);
  };
  const auto move = [&](const solver::MoveRule& rule) {
    const Cost before = objective();
    const solver::MoveRound round = bench.run().moves().move_nodes(bench.a(), state, rule);
    if (rule.perturbed_share > 0) return;
    REQUIRE((round.moved > 0 ? objective() < before : objective() == before));
  };
  for (std::uint32_t attempt = 0; attempt < 8; ++attempt) {
    const la::Partition earlier = state.clustering.clone();
    const Cost before = objective();
    move({attempt, 0.4, 1});
    for (std::uint32_t round = 0; round < 4; ++round) move({round});
    const Cost after = objective();
    state.clustering =
        bench.run().moves().roll_back_losses(bench.a(), earlier, std::move(state.clustering));
    REQUIRE(objective() <= std::min(before, after));
    REQUIRE(evaluate(graph, state.clustering.labels.download()).broken_constraints == 0);
  }
}

TEST_CASE("heated moves lose at times, and agree with the reference") {
  const Graph graph = random_graph(200, 900, Costs::WithCannotLinks, GENERATE(1U, 2U));
  const auto heated_on = [&](Backend backend) {
    Workbench bench(graph, backend);
    const la::Partition start =
        solver::construct(bench.run(), bench.level(), {solver::plain_method({}), {.rounds = 30}});
    solver::MoveState state = bench.run().moves().start_moves(start.clone());
    for (std::uint32_t round = 0; round < 5; ++round) {
      bench.run().moves().move_nodes(bench.a(), state, {round, 0.7, 0, Workbench::kScale});
    }
    CHECK(bench.run().contraction().cut_cost(bench.a(), state.clustering) >
          bench.run().contraction().cut_cost(bench.a(), start));
    return state.clustering.labels.download();
  };
  const std::vector<Node> labels = heated_on(Backend::Cpu);
  CHECK(evaluate(graph, labels).broken_constraints == 0);
  CHECK((labels == heated_on(Backend::Reference)));
}

TEST_CASE("V-cycles and recombination never make a clustering worse") {
  const std::uint32_t seed = GENERATE(range(0U, 10U));
  Workbench bench(random_graph(300, 1200, Costs::WithCannotLinks, seed));
  const solver::VCycleSettings settings{
      solver::plain_method({}), {.rounds = 3, .perturbations = 1}, solver::kFactorTwoNoise};
  const auto objective = [&](const la::Partition& k) {
    return bench.run().contraction().cut_cost(bench.a(), k);
  };
  const la::Partition first =
      solver::construct(bench.run(), bench.level(), {solver::plain_method({})});
  const la::Partition second = solver::construct(bench.run(), bench.level(), settings);
  CHECK(objective(solver::v_cycle(bench.run(), bench.level(), first.clone(), settings)) <=
        objective(first));
  CHECK(objective(solver::recombine(bench.run(), bench.level(), first, second, nullptr,
                                    settings)) <= std::min(objective(first), objective(second)));
}

TEST_CASE("contracting dominant edges keeps an optimum") {
  int joins = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Graph graph = random_graph(7, 9 + seed % 6, Costs::Whole, seed);
    Workbench bench(graph);
    const la::Partition k = bench.run().selection().dominant_edges(bench.a());
    std::vector<Edge> edges = edges_of(graph);
    for (Edge& edge : edges) edge = {k.labels[edge.u], k.labels[edge.v], edge.cost};
    CHECK(brute_force_optimum(graph_of(edges, k.clusters)) == brute_force_optimum(graph));
    joins += k.nodes() - k.clusters;
  }
  CHECK(joins > 100);
}

}  // namespace lacut::test
