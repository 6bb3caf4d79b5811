#include "graphblas/paths.hpp"

#include <unordered_map>

#include "lacut/la/path_parts.hpp"

namespace lacut::la::graphblas {
namespace {

/// The two rows of one pair.
class PairSearch {
 public:
  PairSearch(MatrixView a, Position pair) : a_(a), pair_(pair) {
    for (int side = 0; const Index start : {pair.row, pair.column}) {
      sides_[side++] = {start, {{start, 0}}, {start}, {}, a.length(start)};
    }
  }

  /// Adds the row that grows next to F and to the mask.
  void add_rows(WideRows& frontier, WideRows& visited) {
    growing_ = sides_[0].products <= sides_[1].products ? 0 : 1;
    const Side& side = sides_[growing_];
    if (!is_over_ && side.products == 0) {
      is_over_ = true;
      is_hopeless_ = !has_left_out_far_nodes_;
    }
    if (!is_over_) {
      // A is symmetric, so the frontier can only lead back into itself and the layer before.
      for (const Index node : side.frontier) frontier.add(node, 1);
      for (const Index node : side.frontier) visited.add(node, 1);
      for (const Index node : side.layer_before) visited.add(node, 1);
    }
    frontier.end_row();
    visited.end_row();
  }

  void advance(MatrixView reached, Index row, const PathLimits& limits) {
    if (is_over_) return;
    if (meets_other_side(reached, row)) {
      cross();
      return;
    }
    Side& side = sides_[growing_];
    const Corridor corridor(limits.regions, side.start, sides_[1 - growing_].start,
                            limits.most_hops);
    side.layer_before = std::exchange(side.frontier, {});
    work_ += std::exchange(side.products, 0);
    ++side.hops;
    for (Index e = reached.begin(row); e < reached.end(row); ++e) {
      const Index node = reached.columns[e];
      if (reached.values[e] == 0) continue;
      const Admission admission = corridor.admission(node, side.hops);
      has_left_out_far_nodes_ |= admission == Admission::TooFarForNow;
      if (admission != Admission::Admitted) continue;
      side.hops_to[node] = side.hops;
      side.frontier.push_back(node);
      side.products += a_.length(node);
    }
  }

  /// The nodes that it has visited, and the products of the hop whose rows it has just added.
  std::int64_t entries() const {
    const std::int64_t visited = std::ssize(sides_[0].hops_to) + std::ssize(sides_[1].hops_to);
    return is_over_ ? visited : visited + sides_[growing_].products;
  }

  std::int64_t work() const { return work_; }
  const std::vector<Index>& path() const { return path_; }
  bool is_hopeless() const { return is_hopeless_; }

 private:
  struct Side {
    Index start = kNone;
    std::unordered_map<Index, Index> hops_to;
    std::vector<Index> frontier;
    std::vector<Index> layer_before;
    std::int64_t products = 0;
    Index hops = 0;
  };

  bool meets_other_side(MatrixView matrix, Index row) const {
    for (Index e = matrix.begin(row); e < matrix.end(row); ++e) {
      if (matrix.values[e] > 0 && sides_[1 - growing_].hops_to.contains(matrix.columns[e]))
        return true;
    }
    return false;
  }

  void cross() {
    is_over_ = true;
    const std::vector<Index>& frontier = sides_[growing_].frontier;
    Waypoint best;
    for (const Index node : frontier) {
      if (meets_other_side(a_, node)) best = std::max(best, crossing(node, pair_));
    }
    for (const Index node : frontier) work_ += crossing(node, pair_) < best ? 0 : a_.length(node);
    ++sides_[1 - growing_].hops;
    path_.push_back(best.node);
    walk_back(sides_[0]);
    std::ranges::reverse(path_);
    walk_back(sides_[1]);
  }

  void walk_back(const Side& side) {
    for (Index hops = side.hops - 1; hops >= 0; --hops)
      path_.push_back(step_back(side, path_.back(), hops));
  }

  /// The best neighbour that the side has reached in so many hops. The row of a hub is not read.
  Index step_back(const Side& side, Index node, Index hops) const {
    Waypoint best;
    if (std::ssize(side.hops_to) < a_.length(node)) {
      for (const auto& [other, its_hops] : side.hops_to) {
        const Index e = its_hops == hops ? find_entry(a_, node, other) : kNone;
        if (e != kNone) best = std::max(best, {other, a_.values[e], pair_});
      }
      return best.node;
    }
    for (Index e = a_.begin(node); e < a_.end(node); ++e) {
      const auto found = side.hops_to.find(a_.columns[e]);
      const bool leads_back = found != side.hops_to.end() && found->second == hops;
      if (leads_back) best = std::max(best, {a_.columns[e], a_.values[e], pair_});
    }
    return best.node;
  }

  MatrixView a_;
  Position pair_;
  std::array<Side, 2> sides_;
  int growing_ = 0;
  bool is_over_ = false;
  bool is_hopeless_ = false;
  bool has_left_out_far_nodes_ = false;
  std::vector<Index> path_;
  std::int64_t work_ = 0;
};

Paths paths_of(cpu::Executor& executor, const std::vector<PairSearch>& searches) {
  const auto count = static_cast<Index>(searches.size());
  Paths paths;
  for (const PairSearch& search : searches) paths.work += search.work();
  paths.starts = executor.starts_of(
      count, [&](Index i) { return static_cast<Index>(searches[i].path().size()); });
  paths.nodes = Array<Index>(executor.memory(), paths.starts.read_last());
  paths.is_hopeless = tabulate<std::uint8_t>(executor, count, [&](Index i) {
    std::ranges::copy(searches[i].path(), paths.nodes.data() + paths.starts[i]);
    return searches[i].is_hopeless();
  });
  return paths;
}

class PartSearch {
 public:
  PartSearch(Tools tools, const Matrix& a, const PathLimits& limits)
      : tools_(tools),
        a_(a),
        imported_(tools.worker.run([&] { return import_square(a); })),
        limits_(limits) {}

  std::optional<Paths> run(std::span<const Position> pairs, const PartLimit& limit) const {
    const auto count = static_cast<Index>(pairs.size());
    std::vector<PairSearch> searches;
    searches.reserve(count);
    for (const Position pair : pairs) searches.emplace_back(a_.view(), pair);
    for (Index hop = 1; hop <= limits_.most_hops; ++hop) {
      WideRows frontier;
      WideRows visited;
      std::int64_t entries = 0;
      for (PairSearch& search : searches) {
        search.add_rows(frontier, visited);
        entries += search.entries();
      }
      if (frontier.columns.empty()) break;
      if (limit.is_exceeded(count, entries) || limit.must_stop(hop)) return std::nullopt;
      const Matrix reached =
          tools_.worker.run([&] { return next_frontier(frontier, visited, count); });
      for (Index row = 0; row < count; ++row) searches[row].advance(reached.view(), row, limits_);
    }
    return paths_of(tools_.executor, searches);
  }

 private:
  /// F′⟨¬visited⟩ = F A
  Matrix next_frontier(const WideRows& frontier, const WideRows& visited, Index rows) const {
    const GrbMatrix next = make_matrix(rows, a_.rows());
    check(grb().mxm(next.get(), import_rows(visited, a_.rows()).get(), nullptr, grb().plus_times,
                    import_rows(frontier, a_.rows()).get(), imported_.get(),
                    tools_.descriptors.outside_mask()));
    return export_matrix(next, tools_.executor.memory());
  }

  Tools tools_;
  const Matrix& a_;
  GrbMatrix imported_;
  const PathLimits& limits_;
};

}  // namespace

Paths search_paths(Tools tools, const Matrix& a, const Array<Position>& pairs,
                   const PathLimits& limits, const IsDue& is_due) {
  // An entry takes about 100 bytes here, so a part takes about as much as the copy of A.
  constexpr Index kEntriesOfAForEach = 4;
  constexpr Index kEntriesAlwaysAllowed = 1 << 18;
  const PartLimit limit{std::max(a.entries() / kEntriesOfAForEach, kEntriesAlwaysAllowed), is_due};
  const PartSearch search(tools, a, limits);
  return search_in_parts(tools.executor, pairs, is_due,
                         [&](std::span<const Position> part) { return search.run(part, limit); });
}

}  // namespace lacut::la::graphblas
