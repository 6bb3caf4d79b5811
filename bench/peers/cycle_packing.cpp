// Iterated cycle packing: for each length from 3 up, every repulsive edge packs shortest paths
// until it has none. The search is the solver's own, so that the comparison is one of methods.
#include "cpu/products.hpp"
#include "peers.hpp"
#include "solver/dual/path_search.hpp"

namespace lacut::peers {

double pack_cycles(const Graph& graph) {
  constexpr double kSmallestCost = 1e-9;
  la::cpu::Executor executor(1);
  const la::Coordinates edges{graph.nodes(), static_cast<la::Index>(graph.costs().size()),
                              graph.u().data(), graph.v().data(), graph.costs().data()};
  solver::Residual residual(executor.team(),
                            la::cpu::symmetrize(executor, edges, la::Grid::identity()),
                            kSmallestCost, [] { return false; });
  double bound = 0;
  for (const double cost : graph.costs()) bound += std::min(cost, 0.0);

  solver::PathSearch search(residual);
  solver::Path path;
  for (la::Index hops = 2; !residual.demands.empty(); ++hops) {
    for (auto& [u, v, demand] : residual.demands) {
      while (demand >= kSmallestCost) {
        search.find(u, v, hops, path);
        if (path.edges.empty()) break;
        double amount = demand;
        for (const la::Index edge : path.edges) amount = std::min(amount, residual.capacity[edge]);
        for (const la::Index edge : path.edges) residual.capacity[edge] -= amount;
        demand -= amount;
        bound += amount;
      }
    }
    residual.prune();
  }
  return bound;
}

}  // namespace lacut::peers
