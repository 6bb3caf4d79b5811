// The building blocks, on each usable back end.
#include "lacut/blocks.hpp"

#include <algorithm>

#include <map>
#include <set>

#include "lacut/check.hpp"
#include "lacut/eigen.hpp"
#include "support/catch.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

using Path = std::vector<Node>;

/// Calls visit(path) for each attractive walk of `hops` edges that closes a repulsive edge u < v.
void for_each_conflicted_walk(const Graph& graph, int hops,
                              const std::function<void(const Path&)>& visit) {
  std::map<std::pair<Node, Node>, double> cost;
  for (const auto& [u, v, c] : edges_of(graph)) {
    if (u != v) cost[{v, u}] = cost[{u, v}] += c;
  }
  const std::function<void(const Path&)> extend = [&](const Path& path) {
    if (std::ssize(path) == hops + 1) {
      if (path.front() < path.back() && cost[{path.front(), path.back()}] < 0) visit(path);
      return;
    }
    for (Node next = 0; next < graph.nodes(); ++next) {
      if (cost[{path.back(), next}] <= 0) continue;
      Path longer = path;
      longer.push_back(next);
      extend(longer);
    }
  };
  for (Node start = 0; start < graph.nodes(); ++start) extend({start});
}

Triangle sorted(Triangle triangle) {
  std::ranges::sort(triangle);
  return triangle;
}

}  // namespace

TEST_CASE("the paper's contraction figure", "[backends]") {
  enum : Node { kP, kQ, kR, kS, kT };
  const Graph graph = graph_of({{kP, kQ, 1},
                                {kP, kR, -2},
                                {kQ, kS, -3},
                                {kQ, kT, 1},
                                {kR, kS, 3},
                                {kS, kT, 4},
                                {kR, kT, 1}});
  const Options options{.backend = GENERATE(from_range(usable_backends()))};
  const Contraction result = contract(graph, std::vector<Node>{kP, kQ, kR, kR, kR}, options);
  CHECK((edges_of(result.graph) == std::vector<Edge>{{kP, kQ, 1}, {kP, kR, -2}, {kQ, kR, -3 + 1}}));
  CHECK(result.inside == std::vector<double>{0, 0, 3 + 4 + 1});

  const Contraction with_gaps = contract(graph, std::vector<Node>{5, 0, 2, 2, 2}, options);
  CHECK((edges_of(with_gaps.graph) == std::vector<Edge>{{0, 2, -2}, {0, 5, 1}, {2, 5, -2}}));
  CHECK_THROWS_WITH(contract(graph, std::vector<Node>{0, 0, -1, 0, 0}), mentions("labels[2]"));
}

TEST_CASE("cycles and messages resolve a conflicted square", "[backends]") {
  const Graph square = graph_of({{0, 1, 0.5}, {1, 2, 0.25}, {2, 3, 0.75}, {0, 3, -1}});
  const Options options{.backend = GENERATE(from_range(usable_backends())),
                        .tuning = {.iterations = 60}};
  const std::vector<Triangle> triangles = conflicted_cycles(square, options);
  CHECK((triangles == std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}}));
  const Reparametrisation result = pass_messages(square, triangles, options);
  CHECK(result.lower_bound == Approx(-0.75));
  CHECK(solve(result.graph).labels == std::vector<Node>{0, 0, 1, 1});
  CHECK_THROWS_WITH(pass_messages(square, std::vector<Triangle>{{0, 1, 1}}),
                    mentions("triangles[0]"));
}

TEST_CASE("the hierarchy is nested, and ends with the solution", "[backends]") {
  const Graph graph = generate(GraphKind::Grid2d, {.edges = 1000, .noise = 1.5});
  const Options options{.mode = Mode::PD,
                        .backend = GENERATE(from_range(usable_backends())),
                        .tuning = {.neighbours = 4}};
  const std::vector<std::vector<Node>> levels = hierarchy(graph, options);
  REQUIRE(levels.size() > 2);
  CHECK((levels.back() == solve(graph, options).labels));
  for (std::size_t level = 1; level < levels.size(); ++level) {
    CHECK(std::ranges::all_of(edges_of(graph), [&](const Edge& e) {
      return levels[level - 1][e.u] != levels[level - 1][e.v] ||
             levels[level][e.u] == levels[level][e.v];
    }));
  }
}

TEST_CASE("without budgets, the search finds what brute force does", "[backends]") {
  const Graph graph = random_graph(14, 45, Costs::WithCannotLinks, GENERATE(range(0U, 4U)));
  const Options options{.backend = GENERATE(from_range(usable_backends())),
                        .tuning = {.neighbours = 0, .triangles_per_repulsive_edge = 0}};
  std::set<Triangle> triangles;
  for (int hops = 2; hops <= 4; ++hops) {
    std::map<std::pair<Node, Node>, double> walks;
    for_each_conflicted_walk(graph, hops, [&](const Path& p) {
      ++walks[{p.front(), p.back()}];
      if (std::set(p.begin(), p.end()).size() < p.size()) return;
      triangles.insert(sorted({p.front(), p[(hops + 1) / 2], p.back()}));
      if (hops >= 3) triangles.insert(sorted({p[0], p[1], p[2]}));
      if (hops == 4) triangles.insert(sorted({p[2], p[3], p[4]}));
    });
    std::vector<Edge> counts;
    counts.reserve(walks.size());
    for (const auto& [ends, count] : walks) counts.push_back({ends.first, ends.second, count});
    CHECK(edges_of(conflicted_walks(graph, hops, options)) == counts);
  }
  CHECK(conflicted_cycles(graph, Cycles::All, options) ==
        std::vector(triangles.begin(), triangles.end()));
  CHECK_THROWS_WITH(conflicted_walks(graph, 5), mentions("hops"));
}

TEST_CASE("under a budget, the widest cycles stay", "[backends]") {
  std::vector<Edge> edges{{0, 1, -100}};
  for (Node via = 2; via < 12; ++via)
    edges.insert(edges.end(), {{0, via, 50}, {via, 1, 1.0 * via}});
  const Options options{.backend = GENERATE(from_range(usable_backends())),
                        .tuning = {.cycle_length = 3, .triangles_per_repulsive_edge = 3}};
  CHECK(conflicted_cycles(graph_of(edges), Cycles::All, options) ==
        std::vector<Triangle>{{0, 1, 9}, {0, 1, 10}, {0, 1, 11}});
  CHECK(conflicted_cycles(graph_of(edges), options) == std::vector<Triangle>{{0, 1, 11}});
}

TEST_CASE("the matching and the forest each give K", "[backends]") {
  const Graph graph = graph_of({{0, 1, 3}, {1, 2, 2}, {2, 3, 0.5}, {3, 4, 4}, {0, 4, -1}});
  const Options options{.backend = GENERATE(from_range(usable_backends()))};
  CHECK(matching(graph, options) == std::vector<Node>{0, 0, 1, 2, 2});
  CHECK(conflict_free_forest(graph, options) == std::vector<Node>{0, 0, 0, 1, 1});
  CHECK_THROWS_WITH(matching(graph_of({{0, 1, kInf}}), options), mentions("must-link"));
}

TEST_CASE("a Matrix passes from block to block, and to Eigen", "[backends]") {
  const Graph graph({0, 1, 0}, {1, 2, 2}, {2, 1, -3});
  for (const BackendInfo& info : backends()) {
    if (!info.usable) continue;
    const lacut::Matrix a(graph, {.backend = info.backend});
    const MatrixReparametrisation messages = pass_messages(a, conflicted_cycles(a));
    CHECK(messages.lower_bound == Approx(-2).margin(0.01));
    CHECK(to_eigen(messages.matrix).coeff(0, 1) == Approx(2 - messages.multipliers[0][0]));
    CHECK(to_eigen(contract(a, matching(a)).matrix).coeff(0, 1) == -2);
  }
  const Eigen::SparseMatrix<double> sparse = to_eigen(graph);
  const Eigen::MatrixXd dense = sparse;
  for (const Graph& same : {from_eigen(dense), from_eigen(dense.selfadjointView<Eigen::Upper>()),
                            from_eigen(sparse.selfadjointView<Eigen::Lower>())}) {
    CHECK(solve(same).objective == -2);
  }
}

TEST_CASE("a rule of one's own is followed") {
  Options options{.mode = Mode::P};
  options.steps.select = [](const CompressedRows& a) {
    return a.offsets.size() == 4 ? std::vector<Node>{5, 7, 7} : std::vector<Node>{0, 1};
  };
  CHECK(solve(Graph({0, 1, 0}, {1, 2, 2}, {2, 1, -3}), options).objective == -1);
}

TEST_CASE("with a cost for absent pairs, every back end agrees with the reference", "[backends]") {
  const Graph graph = generate(GraphKind::Planted, {.edges = 300}).with_modularity();
  for (const Backend backend : usable_backends()) {
    const CheckReport report =
        check_on_small_budgets(graph, {.mode = Mode::Fast, .backend = backend});
    CHECK(report.agrees());
    CHECK(std::ranges::count(report.operations, "contraction", &CheckedOperation::name) > 0);
  }
}

}  // namespace lacut::test
