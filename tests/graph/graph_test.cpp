// What a Graph takes, and what it refuses.
#include <cmath>

#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

TEST_CASE("wrong edges are named") {
  CHECK_THROWS_WITH(graph_of({{0, 1, 1}, {0, -1, 1}}), mentions("edge 1"));
  CHECK_THROWS_WITH(graph_of({{0, 5, 1}}, 5), mentions("0 to 4"));
  CHECK_THROWS_WITH(graph_of({{0, 1, std::nan("")}}), mentions("costs[0]"));
  CHECK_THROWS_WITH(graph_of({}, 2'000'000'000), mentions("nodes"));
  CHECK_THROWS_WITH(Graph::from_edges(std::array{1LL << 40}, std::array{0}, std::array{1.0F}),
                    mentions("u[0]"));
  CHECK_THROWS_WITH(Graph({0}, {1, 2}, {1.0}), mentions("one length"));
}

}  // namespace lacut::test
