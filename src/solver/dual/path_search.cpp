#include "solver/dual/path_search.hpp"

#include "cpu/prefetch.hpp"
#include "cpu/workspace.hpp"

namespace lacut::solver {

PathSearch::PathSearch(const Residual& graph, const Guidance* guidance)
    : graph_(graph), guidance_(guidance) {
  la::cpu::resize_on_huge_pages(visits_, graph.nodes());
}

void PathSearch::find(Index from, Index to, Index most_hops, Path& path) {
  path.nodes.clear();
  path.edges.clear();
  path.steps = 1;
  path.is_hopeless = false;
  if (guidance_ != nullptr && !take_guidance(from, to, most_hops)) return;
  for (std::size_t end = 0; const Index node : {from, to}) {
    Side& side = sides_[end++];
    side.frontier.assign(1, node);
    side.arcs = graph_.degree(node);
    side.mark = ++last_mark_;
    visits_[node] = {side.mark, kNone, kNone};
  }
  for (Index hops = 1; hops <= most_hops; ++hops) {
    // Growing the cheaper side keeps the search away from hubs.
    const std::size_t cheaper = sides_[0].arcs <= sides_[1].arcs ? 0 : 1;
    if (sides_[cheaper].arcs == 0) {
      path.is_hopeless = !has_left_out_far_nodes_;
      return;
    }
    if (grow(sides_[cheaper], sides_[1 - cheaper], hops == most_hops, path)) return;
  }
}

bool PathSearch::take_guidance(Index from, Index to, Index most_hops) {
  has_left_out_far_nodes_ = false;
  sides_[0].cluster = guidance_->cluster_of(from);
  sides_[1].cluster = guidance_->cluster_of(to);
  const bool must_exit = sides_[0].cluster != sides_[1].cluster;
  sides_[0].spare = must_exit ? most_hops - 1 - guidance_->hops_to_exit(to) : la::kMaxIndex;
  sides_[1].spare = must_exit ? most_hops - 1 - guidance_->hops_to_exit(from) : la::kMaxIndex;
  return guidance_->hops_to_exit(from) <= sides_[0].spare;
}

bool PathSearch::admits(const Side& side, const Side& other, Index node) {
  const Index cluster = guidance_->cluster_of(node);
  if (cluster != side.cluster) return cluster == other.cluster || !guidance_->confines();
  const bool is_far = guidance_->hops_to_exit(node) > side.spare;
  has_left_out_far_nodes_ |= is_far;
  return !is_far;
}

void PathSearch::prefetch_around(std::span<const Index> nodes, std::size_t first,
                                 std::size_t count) const {
  constexpr std::size_t kArcsInCache = 1U << 21U;
  if (graph_.arcs.size() <= kArcsInCache) return;
  for (std::size_t i = first; i < std::min(first + count, nodes.size()); ++i) {
    for (const auto [head, edge] : graph_.arcs_at(nodes[i])) {
      la::cpu::prefetch(&visits_[head]);
      la::cpu::prefetch(&graph_.first_arc[head]);
      la::cpu::prefetch(&graph_.capacity[edge]);
    }
  }
}

bool PathSearch::grow(Side& side, const Side& other, bool is_last, Path& path) {
  constexpr std::size_t kAhead = 3;
  next_frontier_.clear();
  side.arcs = 0;
  if (guidance_ != nullptr) --side.spare;
  prefetch_around(side.frontier, 0, kAhead);
  for (std::size_t place = 0; const Index node : side.frontier) {
    prefetch_around(side.frontier, kAhead + place++, 1);
    path.steps += graph_.degree(node) + 1;
    for (const auto [head, edge] : graph_.arcs_at(node)) {
      const std::uint32_t mark = visits_[head].mark;
      if (is_last ? mark != other.mark : mark == side.mark) continue;
      if (graph_.capacity[edge] < graph_.least) continue;
      if (mark == other.mark) {
        trace_back(node, path);
        std::ranges::reverse(path.nodes);
        path.edges.push_back(edge);
        trace_back(head, path);
        return true;
      }
      if (guidance_ != nullptr && !admits(side, other, head)) continue;
      visits_[head] = {side.mark, node, edge};
      next_frontier_.push_back(head);
      side.arcs += graph_.degree(head);
      la::cpu::prefetch(graph_.arcs_at(head).data());
    }
  }
  side.frontier.swap(next_frontier_);
  return false;
}

void PathSearch::trace_back(Index node, Path& path) const {
  for (; node != kNone; node = visits_[node].parent) {
    path.nodes.push_back(node);
    if (visits_[node].edge != kNone) path.edges.push_back(visits_[node].edge);
  }
}

}  // namespace lacut::solver
