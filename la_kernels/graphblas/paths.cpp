#include "graphblas/paths.hpp"

#include <unordered_map>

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
    for (Index hops = side.hops - 1; hops >= 0; --hops) {
      const Index node = path_.back();
      Waypoint best;
      for (Index e = a_.begin(node); e < a_.end(node); ++e) {
        const auto found = side.hops_to.find(a_.columns[e]);
        const bool leads_back = found != side.hops_to.end() && found->second == hops;
        if (leads_back) best = std::max(best, {a_.columns[e], a_.values[e], pair_});
      }
      path_.push_back(best.node);
    }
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

}  // namespace

Paths search_paths(cpu::Executor& executor, const Descriptors& descriptors, const Matrix& a,
                   const Array<Position>& pairs, const PathLimits& limits) {
  const GrbMatrix A = import_square(a);
  std::vector<PairSearch> searches;
  searches.reserve(pairs.size());
  for (const Position pair : pairs) searches.emplace_back(a.view(), pair);
  Paths paths;
  for (Index hop = 0; hop < limits.most_hops; ++hop) {
    WideRows frontier;
    WideRows visited;
    for (PairSearch& search : searches) search.add_rows(frontier, visited);
    if (frontier.columns.empty()) break;
    // F′⟨¬visited⟩ = F A
    const GrbMatrix next = make_matrix(pairs.size(), a.rows());
    check(grb().mxm(next.get(), import_rows(visited, a.rows()).get(), nullptr, grb().plus_times,
                    import_rows(frontier, a.rows()).get(), A.get(), descriptors.outside_mask()));
    const Matrix reached = export_matrix(next, executor.memory());
    for (Index row = 0; row < pairs.size(); ++row)
      searches[row].advance(reached.view(), row, limits);
  }

  for (const PairSearch& search : searches) paths.work += search.work();
  paths.starts = executor.starts_of(
      pairs.size(), [&](Index i) { return static_cast<Index>(searches[i].path().size()); });
  paths.nodes = Array<Index>(executor.memory(), paths.starts.read_last());
  paths.is_hopeless = tabulate<std::uint8_t>(executor, pairs.size(), [&](Index i) {
    std::ranges::copy(searches[i].path(), paths.nodes.data() + paths.starts[i]);
    return searches[i].is_hopeless();
  });
  return paths;
}

}  // namespace lacut::la::graphblas
