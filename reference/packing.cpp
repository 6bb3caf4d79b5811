// The packing of cycles, one path after another.
#include <map>
#include <queue>
#include <set>

#include "reference/paths.hpp"
#include "reference/steps.hpp"

namespace lacut::reference {
namespace {

using solver::BatchRule;
using solver::Residual;
using Path = std::span<const Index>;

std::vector<Edge> edges_from(const Matrix& a, Cost least) {
  std::vector<Edge> edges = edges_of(a);
  std::erase_if(edges, [&](const Edge& edge) { return edge.cost < least; });
  return edges;
}

std::vector<std::uint8_t> hops_to_exits(const Residual& residual) {
  const std::vector<std::vector<Edge>> neighbours = neighbours_of(residual.attraction);
  std::vector<std::uint8_t> hops(neighbours.size(), solver::kFarFromExit);
  std::queue<Index> queue;
  const auto reach = [&](Index node, int distance) {
    if (distance >= hops[node]) return;
    hops[node] = static_cast<std::uint8_t>(distance);
    queue.push(node);
  };
  for (const auto& [u, v, cost] : edges_of(residual.attraction)) {
    if (residual.clusters[u] == residual.clusters[v]) continue;
    reach(u, 0);
    reach(v, 0);
  }
  for (; !queue.empty(); queue.pop()) {
    for (const Edge& edge : neighbours[queue.front()]) reach(edge.v, hops[edge.u] + 1);
  }
  return hops;
}

/// The amount of each path. They are taken by falling priority, so one that meets an edge of an
/// earlier one has to wait.
std::vector<Cost> take_amounts(Sparse& A, const std::vector<Path>& paths,
                               const std::vector<Cost>& wanted, Cost least) {
  const auto mask = static_cast<Index>(std::bit_ceil(paths.size()) - 1);
  std::map<Index, Index, std::greater<>> waiting;
  for (Index p = 0; p < std::ssize(paths); ++p) {
    if (!paths[p].empty()) waiting[solver::priority_of(p, mask)] = p;
  }
  const auto bottleneck = [&](Index p) {
    Cost amount = wanted[p];
    for (std::size_t i = 1; i < paths[p].size(); ++i)
      amount = std::min(amount, A.coeff(paths[p][i - 1], paths[p][i]));
    return amount;
  };
  std::vector<Cost> amounts(paths.size());
  for (int round = 0; round < solver::kClaimRounds; ++round) {
    std::erase_if(waiting, [&](const auto& path) {
      return amounts[path.second] > 0 || bottleneck(path.second) == 0;
    });
    std::set<std::pair<Index, Index>> claimed;
    for (const auto& [priority, p] : waiting) {
      const Path path = paths[p];
      bool holds_all = true;
      for (std::size_t i = 1; i < path.size(); ++i)
        holds_all &= claimed.insert(std::minmax(path[i - 1], path[i])).second;
      if (!holds_all) continue;
      amounts[p] = bottleneck(p);
      for (std::size_t i = 1; i < path.size(); ++i) {
        const Cost left = A.coeff(path[i - 1], path[i]) - amounts[p];
        A.coeffRef(path[i - 1], path[i]) = A.coeffRef(path[i], path[i - 1]) =
            left < least ? 0 : left;
      }
    }
  }
  return amounts;
}

/// In the order of their apexes along the path.
void triangulate(Path path, Cost amount, std::vector<solver::PackedTriangle>& triangles) {
  if (path.size() < 3) return;
  const auto apex = std::ranges::min_element(path.subspan(1, path.size() - 2), {},
                                             [](Index node) { return la::scramble(node); });
  triangulate({path.begin(), apex + 1}, amount, triangles);
  triangles.push_back(solver::packed_triangle(path.front(), *apex, path.back(), amount));
  triangulate({apex, path.end()}, amount, triangles);
}

class SerialPacking final : public solver::PackingSteps {
 public:
  Residual residual_of(const Matrix& a, const Partition& clustering, Cost least) override {
    std::set<la::Entry> demands;
    for (const auto& [u, v, cost] : edges_of(a)) {
      if (cost <= -least) demands.insert({u, v, -cost});
    }
    Residual residual;
    residual.least = least;
    residual.attraction = from_edges(a.rows(), edges_from(a, least));
    residual.demands = to_array(std::vector(demands.begin(), demands.end()));
    residual.fewest_hops = to_array(std::vector(demands.size(), solver::kFewestHops));
    residual.clusters = clustering.labels.clone();
    return residual;
  }

  Index prune(Residual& residual) override {
    const std::vector<Edge> edges = edges_from(residual.attraction, residual.least);
    residual.attraction = from_edges(residual.attraction.rows(), edges);
    residual.hops_to_exit = to_array(hops_to_exits(residual));
    const Partition components = components_of(residual.attraction.rows(), edges);
    std::vector<la::Entry> demands;
    std::vector<Index> fewest_hops;
    for (Index i = 0; i < residual.demands.size(); ++i) {
      const auto [u, v, amount] = residual.demands[i];
      if (residual.fewest_hops[i] == la::kMaxIndex || components.labels[u] != components.labels[v])
        continue;
      demands.push_back({u, v, amount});
      fewest_hops.push_back(residual.fewest_hops[i]);
      if (residual.clusters[u] == residual.clusters[v]) continue;
      fewest_hops.back() =
          std::max(fewest_hops.back(), residual.hops_to_exit[u] + 1 + residual.hops_to_exit[v]);
    }
    residual.demands = to_array(demands);
    residual.fewest_hops = to_array(fewest_hops);
    return residual.demands.size();
  }

  la::Array<Index> next_batch(const Residual& residual, const BatchRule& rule) override {
    std::vector<Index> batch;
    for (Index i = 0; i < residual.demands.size(); ++i) {
      if (residual.fewest_hops[i] <= rule.most_hops && solver::turn_of(i) < rule.share)
        batch.push_back(i);
    }
    return to_array(batch);
  }

  la::Paths find_paths(const Residual& residual, const la::Array<Index>& batch,
                       const BatchRule& rule) override {
    std::vector<la::Position> pairs;
    for (const Index i : batch)
      pairs.push_back({residual.demands[i].row, residual.demands[i].column});
    return shortest_paths(
        sorted_to_eigen(residual.attraction), pairs,
        {rule.most_hops, {residual.clusters.data(), residual.hops_to_exit.data(), rule.confines}});
  }

  solver::Packed pack_paths(Residual& residual, const la::Array<Index>& batch,
                            const la::Paths& found, const BatchRule& rule) override {
    std::vector<Path> paths;
    std::vector<Cost> wanted;
    for (Index p = 0; p < batch.size(); ++p) {
      paths.emplace_back(found.nodes.data() + found.starts[p],
                         found.nodes.data() + found.starts[p + 1]);
      wanted.push_back(residual.demands[batch[p]].value);
    }
    Sparse A = sorted_to_eigen(residual.attraction);
    const std::vector<Cost> amounts = take_amounts(A, paths, wanted, residual.least);
    residual.attraction = from_eigen(A);

    solver::Packed packed;
    std::vector triangles(residual.triangles.data(),
                          residual.triangles.data() + residual.triangle_count);
    for (Index p = 0; p < batch.size(); ++p) {
      triangulate(paths[p], amounts[p], triangles);
      packed.gain += amounts[p];
      packed.collided += !paths[p].empty() && amounts[p] == 0 ? 1 : 0;
      residual.demands[batch[p]].value -= amounts[p];
      if (residual.demands[batch[p]].value < residual.least || found.is_hopeless[p] != 0) {
        residual.fewest_hops[batch[p]] = la::kMaxIndex;
        ++packed.closed;
      } else if (paths[p].empty()) {
        residual.fewest_hops[batch[p]] = rule.most_hops + 1;
      } else {
        ++packed.waiting;
      }
    }
    residual.triangles = to_array(triangles);
    residual.triangle_count = residual.triangles.size();
    return packed;
  }

  solver::Triangles merge_triangles(const Residual& residual,
                                    const solver::Triangles& kept) override {
    TriangleMap all = to_map(kept);
    std::erase_if(all,
                  [](const auto& triangle) { return triangle.second == std::array<Cost, 3>{}; });
    for (const auto& [corners, repulsive_side, amount] :
         std::span(residual.triangles.data(), residual.triangle_count)) {
      for (Index side = 0; side < 3; ++side)
        all[corners][side] += side == repulsive_side ? -amount : amount;
    }
    return from_map(all);
  }
};

}  // namespace

std::unique_ptr<solver::PackingSteps> serial_packing() {
  return std::make_unique<SerialPacking>();
}

}  // namespace lacut::reference
