// Solves on a caller's own arrays.
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

TEST_CASE("each layout of borrowed edges gives the result of a Graph", "[backends]") {
  const Graph rough = random_graph(60, 200, Costs::WithConstraints, 1);
  const std::vector<float> floats(rough.costs().begin(), rough.costs().end());
  const Graph graph = Graph::from_edges(rough.u(), rough.v(), floats, 63);
  std::vector<Node> ends;
  for (const auto& [u, v, cost] : edges_of(graph)) ends.insert(ends.end(), {u, v});
  const Mode mode = GENERATE(Mode::P, Mode::PD);
  const Result expected = solve(graph, {.mode = mode, .backend = Backend::Cpu});
  for (const EdgeView& view :
       {EdgeView::of_columns(graph.u(), graph.v(), floats, 63),
        EdgeView::of_pairs(ends, graph.costs(), 63), EdgeView::of_pairs(ends, floats, 63)}) {
    CHECK(edges_of(view.graph()) == edges_of(graph));
    for (const Backend backend : usable_backends()) {
      const Result result = solve(view, {.mode = mode, .backend = backend});
      CHECK((result.labels == expected.labels));
      CHECK(result.objective == expected.objective);
      CHECK(result.lower_bound == expected.lower_bound);
    }
  }
}

TEST_CASE("a view reads the caller's arrays, and names their faults as a Graph does") {
  const std::vector<Node> ends{0, 1, 1, 2, 2, 0};
  std::vector<float> costs{2, 1, -3};
  const EdgeView view = EdgeView::of_pairs(ends, costs);
  CHECK(solve(view, {.certificate = true}).certificate.value().lower_bound() == -2);
  costs[2] = -9;
  CHECK(solve(view).objective == -8);
  costs = {HUGE_VALF, HUGE_VALF, -HUGE_VALF};
  CHECK_THROWS_WITH(solve(view), mentions("join nodes 2 and 0"));
  CHECK(solve(EdgeView::of_pairs({}, std::span<const float>(), 2)).clusters == 2);

  CHECK_THROWS_WITH(EdgeView::of_pairs(ends, costs, 2), mentions("edge 1 joins the nodes 1 and 2"));
  CHECK_THROWS_WITH(EdgeView::of_columns(ends, ends, costs), mentions("one length"));
  CHECK_THROWS_WITH(EdgeView::of_pairs(std::span(ends).first(4), costs), mentions("need 6 ends"));
  costs[1] = NAN;
  CHECK_THROWS_WITH(EdgeView::of_pairs(ends, costs), mentions("costs[1] is nan"));
}

}  // namespace lacut::test
