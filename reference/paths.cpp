#include "reference/paths.hpp"

#include <map>

namespace lacut::reference {
namespace {

/// One row of the frontier and of the mask.
struct End {
  explicit End(Index node) : start(node), frontier{node}, visited{{node, 0}} {}

  Index start;
  std::vector<Index> frontier;
  std::map<Index, Index> visited;  ///< after how many hops
  Index hops = 0;

  std::int64_t products(const Sparse& A) const {
    std::int64_t count = 0;
    for (const Index node : frontier) count += A.row(node).nonZeros();
    return count;
  }
};

struct Search {
  explicit Search(la::Position nodes) : pair(nodes), ends{End(nodes.row), End(nodes.column)} {}

  la::Position pair;
  std::array<End, 2> ends;
  int growing = 0;
  bool is_over = false;
  bool is_hopeless = false;
  bool has_left_out_far_nodes = false;
  std::vector<Index> path;
  std::int64_t work = 0;

  /// From a node at so many hops from the end to its start.
  std::vector<Index> way_back(const Sparse& A, const End& end, Index node, Index distance) const {
    std::vector<Index> way{node};
    for (Index hops = distance - 1; hops >= 0; --hops) {
      la::Waypoint best;
      for (Sparse::InnerIterator edge(A, way.back()); edge; ++edge) {
        const auto visit = end.visited.find(edge.index());
        if (visit == end.visited.end() || visit->second != hops) continue;
        best = std::max(best, {edge.index(), edge.value(), pair});
      }
      way.push_back(best.node);
    }
    return way;
  }

  /// Tries the frontier's nodes by rank, until one has an edge to the other side.
  void cross(const Sparse& A) {
    std::vector<Index> frontier = ends[growing].frontier;
    std::ranges::sort(
        frontier, [&](Index u, Index v) { return la::crossing(v, pair) < la::crossing(u, pair); });
    for (const Index node : frontier) {
      work += A.row(node).nonZeros();
      for (Sparse::InnerIterator edge(A, node); edge; ++edge) {
        if (edge.value() == 0 || !ends[1 - growing].visited.contains(edge.index())) continue;
        path = way_back(A, ends[0], node, ends[0].hops + growing);
        std::ranges::reverse(path);
        const std::vector<Index> rest = way_back(A, ends[1], node, ends[1].hops + 1 - growing);
        path.insert(path.end(), rest.begin() + 1, rest.end());
        return;
      }
    }
  }

  /// Takes its row of F A.
  void advance(const Sparse& A, const Sparse& product, Index row, const la::PathLimits& limits) {
    End& own = ends[growing];
    const End& other = ends[1 - growing];
    std::vector<Index> reached;
    for (Sparse::InnerIterator entry(product, row); entry; ++entry) {
      if (entry.value() > 0 && !own.visited.contains(entry.index()))
        reached.push_back(entry.index());
    }
    is_over =
        std::ranges::any_of(reached, [&](Index node) { return other.visited.contains(node); });
    if (is_over) {
      cross(A);
      return;
    }
    work += own.products(A);
    ++own.hops;
    own.frontier.clear();
    const la::Corridor corridor(limits.regions, own.start, other.start, limits.most_hops);
    for (const Index node : reached) {
      const la::Admission admission = corridor.admission(node, own.hops);
      has_left_out_far_nodes |= admission == la::Admission::TooFarForNow;
      if (admission != la::Admission::Admitted) continue;
      own.frontier.push_back(node);
      own.visited[node] = own.hops;
    }
  }
};

}  // namespace

la::Paths shortest_paths(const Sparse& A, const std::vector<la::Position>& pairs,
                         const la::PathLimits& limits) {
  std::vector<Search> searches;
  searches.reserve(pairs.size());
  for (const la::Position pair : pairs) searches.emplace_back(pair);
  const auto count = static_cast<Index>(pairs.size());
  for (Index hop = 0; hop < limits.most_hops; ++hop) {
    std::vector<Entry> frontier;
    for (Index row = 0; row < count; ++row) {
      Search& search = searches[row];
      if (search.is_over) continue;
      search.growing = search.ends[0].products(A) <= search.ends[1].products(A) ? 0 : 1;
      const End& end = search.ends[search.growing];
      search.is_over = end.products(A) == 0;
      search.is_hopeless = search.is_over && !search.has_left_out_far_nodes;
      for (const Index node : end.frontier) frontier.emplace_back(row, node, 1);
    }
    if (frontier.empty()) break;
    const Sparse product = make_sparse(count, static_cast<Index>(A.rows()), frontier) * A;
    for (Index row = 0; row < count; ++row) {
      if (!searches[row].is_over) searches[row].advance(A, product, row, limits);
    }
  }

  std::vector<Index> starts{0};
  std::vector<Index> nodes;
  std::vector<std::uint8_t> is_hopeless;
  std::int64_t work = 0;
  for (const Search& search : searches) {
    work += search.work;
    nodes.insert(nodes.end(), search.path.begin(), search.path.end());
    starts.push_back(static_cast<Index>(nodes.size()));
    is_hopeless.push_back(search.is_hopeless ? 1 : 0);
  }
  return {to_array(starts), to_array(nodes), to_array(is_hopeless), work};
}

}  // namespace lacut::reference
