#include "graph/near_pairs.hpp"

#include <algorithm>
#include <utility>

namespace lacut::detail {

GraphData listed_and_near_pairs(const AllPairs& pairs, int per_edge) {
  constexpr std::size_t kLooksPerPair = 8;  // inside a cluster, most pairs are listed
  const GraphData& listed = pairs.listed();
  GraphData near;
  near.nodes = listed.nodes;
  std::vector<std::vector<Node>> partners(listed.nodes);
  std::vector<std::vector<Node>> attracted(listed.nodes);
  const auto add = [&](Node u, Node v, double cost) {
    near.add_edge(u, v, cost);
    for (const auto& [from, to] : {std::pair(u, v), std::pair(v, u)}) {
      partners[from].push_back(to);
      if (near.costs.back() > 0) attracted[from].push_back(to);
    }
  };
  for (std::size_t e = 0; e < pairs.listed_pairs(); ++e)
    add(listed.u[e], listed.v[e], pairs.cost_of_listed(e));

  std::vector<Node> partner_of(listed.nodes, -1);
  for (Node u = 0; u < listed.nodes; ++u) {
    partner_of[u] = u;
    for (const Node v : partners[u]) partner_of[v] = u;
    for (const Node middle : attracted[u]) {
      // Each of the middle's neighbours starts just after itself, which spreads the sample evenly.
      const std::vector<Node>& row = attracted[middle];
      const auto start = static_cast<std::size_t>(std::ranges::lower_bound(row, u) - row.begin());
      const std::size_t looks = std::min(row.size(), kLooksPerPair * per_edge);
      for (std::size_t look = 1, found = 0; look < looks && std::cmp_less(found, per_edge);
           ++look) {
        const Node v = row[(start + look) % row.size()];
        if (std::exchange(partner_of[v], u) == u) continue;
        add(u, v, pairs.cost_of_absent(u, v));
        ++found;
      }
    }
  }
  return near;
}

}  // namespace lacut::detail
