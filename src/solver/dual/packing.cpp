// The demands are dealt into lanes. In each round every lane searches a path for its next demand,
// in parallel and on the same capacities, and then the paths are packed in the order of the lanes.
#include "solver/dual/packing.hpp"

#include "solver/dual/path_search.hpp"

namespace lacut::solver {
namespace {

constexpr Index kLanes = 128;
constexpr Index kLanesPerChunk = 8;
constexpr Index kMostShortHops = 4;

/// Every short length has a turn, and from there the limit grows by a third.
Index longer_than(Index hops) {
  return hops + std::max(1, hops / 3);
}

struct alignas(64) Lane {
  Index next = 0;
  Index end = 0;
  Path path;
};

/// A cycle's share of `amount` on the triangle (first, middle, last): the side from the
/// first to the last node repels. Each chord attracts in one triangle and repels in the next.
PackedTriangle triangle_of(Index first, Index middle, Index last, Cost amount) {
  PackedTriangle triangle{make_triangle(first, middle, last), {amount, amount, amount}};
  const Triangle& corners = triangle.corners;
  const std::size_t opposite_middle = middle == corners.last ? 0 : middle == corners.middle ? 1 : 2;
  triangle.costs[opposite_middle] = -amount;
  return triangle;
}

class Packer {
 public:
  Packer(const la::cpu::Team& team, Residual graph, Guidance guidance, const PackingLimits& limits)
      : team_(team),
        graph_(std::move(graph)),
        guidance_(std::move(guidance)),
        limits_(limits),
        searches_(team.size()) {}

  Packing pack() && {
    prune();
    for (Index hops = limits_.first_hops; !graph_.demands.empty(); hops = longer_than(hops)) {
      pack_up_to(hops);
      const bool must_end = !is_within_limits();
      if (must_end && hops > kMostShortHops) packing_.unfinished_hops = hops;
      if (must_end || hops > graph_.nodes()) break;
      if (steps_since_pruning_ > std::ssize(graph_.arcs)) prune();
      std::erase_if(graph_.demands,
                    [&](const auto& demand) { return demand.amount < graph_.least; });
    }
    return std::move(packing_);
  }

 private:
  bool is_within_limits() const {
    return packing_.steps < limits_.steps && std::ssize(packing_.triangles) < limits_.triangles &&
           !limits_.should_stop();
  }

  void prune() {
    graph_.prune();
    guidance_.measure_exits(graph_);
    packing_.steps += std::ssize(graph_.arcs);
    steps_since_pruning_ = 0;
  }

  void pack_up_to(Index most_hops) {
    const auto count = std::ssize(graph_.demands);
    std::vector<Lane> lanes(kLanes);
    for (Index lane = 0; lane < kLanes; ++lane) {
      lanes[lane].next = static_cast<Index>(count * lane / kLanes);
      lanes[lane].end = static_cast<Index>(count * (lane + 1) / kLanes);
    }
    while (true) {
      std::erase_if(lanes, [](const Lane& lane) { return lane.next == lane.end; });
      if (lanes.empty() || !is_within_limits()) return;
      team_.run(la::cpu::Chunking(static_cast<Index>(lanes.size()), kLanesPerChunk),
                [&](const la::cpu::Chunk& chunk) {
                  std::optional<PathSearch>& search = searches_[chunk.thread].value;
                  if (!search) search.emplace(graph_, &guidance_);
                  for (Index lane = chunk.begin; lane < chunk.end; ++lane) {
                    advance(lanes[lane], *search, most_hops);
                  }
                });
      for (Lane& lane : lanes) pack_path(lane);
    }
  }

  /// Moves on until a demand has a path, or the lane has done a round's share of work.
  void advance(Lane& lane, PathSearch& search, Index most_hops) {
    constexpr std::int64_t kStepsPerRound = 256;
    std::int64_t steps = 0;
    while (lane.next < lane.end && steps < kStepsPerRound) {
      Residual::Demand& demand = graph_.demands[lane.next];
      search.find(demand.u, demand.v, most_hops, lane.path);
      steps += lane.path.steps;
      if (!lane.path.edges.empty()) break;
      if (lane.path.is_hopeless) demand.amount = 0;
      ++lane.next;
    }
    lane.path.steps = steps;
  }

  void pack_path(Lane& lane) {
    const Path& path = lane.path;
    packing_.steps += path.steps;
    steps_since_pruning_ += path.steps;
    if (path.edges.empty()) return;
    Residual::Demand& demand = graph_.demands[lane.next];
    Cost amount = demand.amount;
    for (const Index edge : path.edges) amount = std::min(amount, graph_.capacity[edge]);
    if (amount < graph_.least) {
      // An earlier lane took its capacity. Messages may yet share that out better, so it is kept.
      triangulate(path.nodes, 0);
      return;
    }

    for (const Index edge : path.edges) graph_.capacity[edge] -= amount;
    demand.amount -= amount;
    if (demand.amount < graph_.least) ++lane.next;
    packing_.gain += amount;
    triangulate(path.nodes, amount);
  }

  /// Splits at the inner node with the least hash. Paths that share a stretch then share its
  /// chords, and messages cross a long cycle in a logarithmic number of hops.
  void triangulate(std::span<const Index> nodes, Cost amount) {
    if (nodes.size() < 3) return;
    const auto apex =
        std::ranges::min_element(nodes.subspan(1, nodes.size() - 2), {},
                                 [](Index node) { return la::pair_hash(node, 0, 0); });
    packing_.triangles.push_back(triangle_of(nodes.front(), *apex, nodes.back(), amount));
    triangulate({nodes.begin(), apex + 1}, amount);
    triangulate({apex, nodes.end()}, amount);
  }

  const la::cpu::Team& team_;
  Residual graph_;
  Guidance guidance_;
  const PackingLimits& limits_;
  std::vector<la::cpu::PerThread<std::optional<PathSearch>>> searches_;
  Packing packing_;
  std::int64_t steps_since_pruning_ = 0;
};

}  // namespace

Packing pack_cycles(const la::cpu::Team& team, Residual graph, Guidance guidance,
                    const PackingLimits& limits) {
  return Packer(team, std::move(graph), std::move(guidance), limits).pack();
}

}  // namespace lacut::solver
