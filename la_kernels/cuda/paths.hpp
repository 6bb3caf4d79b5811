// The search of lacut/la/paths.hpp, with one SpGEMM for each hop of all pairs. The rows 2p and
// 2p + 1 of the matrix `visited` belong to the ends of pair p, and hold the hops to each node.
// SpGEMM has no masks, so ⟨¬visited⟩ is applied to its result.
#pragma once

#include "cuda/multiplier.hpp"

namespace lacut::la::cuda {

/// What a pair's search knows beside its two rows.
struct PairSearch {
  enum State : std::uint8_t { kGrows, kHasMet, kHasFailed };

  std::array<Index, 2> hops{};  ///< to each frontier, or once they have met, to the crossing
  std::array<Index, 2> products{};
  std::int64_t work = 0;
  Index crossing = kNone;
  int growing = 0;
  State state = kGrows;
  std::uint8_t has_left_out_far_nodes = 0;

  LACUT_PORTABLE bool grows(Index row) const { return state == kGrows && growing == row % 2; }
  LACUT_PORTABLE Index path_nodes() const { return state == kHasMet ? hops[0] + hops[1] + 1 : 0; }
};

LACUT_PORTABLE inline Index end_of(const Position* pairs, Index row) {
  return row % 2 == 0 ? pairs[row / 2].row : pairs[row / 2].column;
}

template <class System>
class PathSearch {
 public:
  PathSearch(Executor<System>& executor, Multiplier<System>& multiplier, const Matrix& a,
             const Array<Position>& pairs, const PathLimits& limits)
      : executor_(executor), multiplier_(multiplier), a_(a), pairs_(pairs), limits_(limits) {}

  Paths run() {
    start();
    for (Index hop = 1; hop <= limits_.most_hops && choose_sides() > 0; ++hop) {
      const Matrix frontier = growing_frontiers();
      const Matrix reached = times_a(frontier);
      find_crossings(frontier, reached);
      visit(reached);
    }
    return trace_paths();
  }

  // nvcc takes device lambdas only in public functions.

  void start() {
    const Index rows = checked_index(std::int64_t{2} * pairs_.size());
    const Position* pair = pairs_.data();
    visited_ = {sequence(executor_, rows + 1),
                tabulate<Index>(executor_, rows,
                                [pair] LACUT_BODY(Index row) { return end_of(pair, row); }),
                filled(executor_, rows, 0.0)};
    searches_ =
        tabulate<PairSearch>(executor_, pairs_.size(), [pair, a = a_.view()] LACUT_BODY(Index p) {
          PairSearch search;
          search.products = {a.length(pair[p].row), a.length(pair[p].column)};
          return search;
        });
  }

  /// Returns how many pairs go on.
  Index choose_sides() {
    return sum<Index>(executor_, searches_.size(),
                      [searches = searches_.view()] LACUT_BODY(Index p) {
                        PairSearch& search = searches[p];
                        if (search.state != PairSearch::kGrows) return 0;
                        search.growing = search.products[0] <= search.products[1] ? 0 : 1;
                        if (search.products[search.growing] > 0) return 1;
                        search.state = PairSearch::kHasFailed;
                        return 0;
                      });
  }

  Matrix growing_frontiers() {
    const auto is_in_frontier = [search = searches_.view(),
                                 hops = visited_.values.view()] LACUT_BODY(Index row, Index e) {
      return search[row / 2].grows(row) && hops[e] == search[row / 2].hops[row % 2];
    };
    return entries_where(executor_, visited_, is_in_frontier, [] LACUT_BODY(Index) { return 1.0; });
  }

  /// The nodes of the frontier that lead to the other side are those that (reached ∩ other) A
  /// reaches.
  void find_crossings(const Matrix& frontier, const Matrix& reached) {
    const auto is_meeting = [r = reached.view(), visited = visited_.view()] LACUT_BODY(Index row,
                                                                                       Index e) {
      return r.values[e] > 0 && find_entry(visited, row ^ 1, r.columns[e]) != kNone;
    };
    const Matrix meetings =
        entries_where(executor_, reached, is_meeting, [] LACUT_BODY(Index) { return 1.0; });
    if (meetings.entries() == 0) return;
    const Matrix before = times_a(meetings);
    const Position* pair = pairs_.data();
    const View<PairSearch> searches = searches_.view();
    const auto if_crossing = [pair, b = before.view()] LACUT_BODY(const Entry& e) {
      const Index found = find_entry(b, e.row, e.column);
      return found != kNone && b.values[found] > 0 ? crossing(e.column, pair[e.row / 2])
                                                   : Waypoint{};
    };
    executor_.reduce_rows(frontier, Waypoint{}, if_crossing, Maximum{},
                          [searches] LACUT_BODY(Index row, const Waypoint& best) {
                            if (best.node != kNone) searches[row / 2].crossing = best.node;
                          });
    const auto products_of = [pair, searches, a = a_.view()] LACUT_BODY(const Entry& e) {
      const Index node = searches[e.row / 2].crossing;
      const Position ends = pair[e.row / 2];
      return node == kNone || crossing(e.column, ends) < crossing(node, ends) ? 0
                                                                              : a.length(e.column);
    };
    executor_.reduce_rows(frontier, Index{0}, products_of, Plus{},
                          [searches] LACUT_BODY(Index row, Index products) {
                            if (products == 0) return;
                            PairSearch& search = searches[row / 2];
                            search.work += products;
                            search.state = PairSearch::kHasMet;
                            ++search.hops[1 - row % 2];
                          });
  }

  /// visited += F′, for the admitted nodes of F′⟨¬visited⟩ = reached.
  void visit(const Matrix& reached) {
    const View<PairSearch> searches = searches_.view();
    const MatrixView r = reached.view();
    const auto is_new = [=, limits = limits_, pair = pairs_.data(),
                         visited = visited_.view()] LACUT_BODY(Index row, Index e) {
      PairSearch& search = searches[row / 2];
      if (!search.grows(row) || r.values[e] == 0 || find_entry(visited, row, r.columns[e]) != kNone)
        return false;
      const Corridor corridor(limits.regions, end_of(pair, row), end_of(pair, row ^ 1),
                              limits.most_hops);
      const Admission admission = corridor.admission(r.columns[e], search.hops[row % 2] + 1);
      if (admission == Admission::TooFarForNow)
        atomic_store<std::uint8_t>(&search.has_left_out_far_nodes, 1);
      return admission == Admission::Admitted;
    };
    const auto hops_to = [=, rows = reached.rows()] LACUT_BODY(Index e) {
      const Index row = row_of(r.offsets, rows, e);
      return searches[row / 2].hops[row % 2] + 1.0;
    };
    const Matrix layer = entries_where(executor_, reached, is_new, hops_to);
    executor_.reduce_rows(
        layer, Index{0}, [a = a_.view()] LACUT_BODY(const Entry& e) { return a.length(e.column); },
        Plus{},
        [searches] LACUT_BODY(Index row, Index products) {
          PairSearch& search = searches[row / 2];
          if (!search.grows(row)) return;
          search.work += search.products[row % 2];
          search.products[row % 2] = products;
          ++search.hops[row % 2];
        });
    Matrix all = allocate_sum(executor_, visited_, layer);
    fill_sum(executor_, visited_, layer, all);
    visited_ = std::move(all);
  }

  Paths trace_paths() {
    const View<PairSearch> search = searches_.view();
    Paths paths;
    paths.starts = executor_.starts_of(
        pairs_.size(), [search] LACUT_BODY(Index p) { return search[p].path_nodes(); });
    paths.nodes = Array<Index>(executor_.memory(), paths.starts.read_last());
    paths.work = sum<std::int64_t>(executor_, pairs_.size(),
                                   [search] LACUT_BODY(Index p) { return search[p].work; });
    paths.is_hopeless = tabulate<std::uint8_t>(
        executor_, pairs_.size(),
        [search, start = paths.starts.view(), node = paths.nodes.view()] LACUT_BODY(Index p) {
          if (search[p].state == PairSearch::kHasMet)
            node[start[p] + search[p].hops[0]] = search[p].crossing;
          return search[p].state == PairSearch::kHasFailed && search[p].has_left_out_far_nodes == 0;
        });
    for (Index step = 0; !paths.nodes.empty() && step_back(step, paths);) ++step;
    return paths;
  }

  /// Each row goes from the node so many hops behind its crossing to the next. Returns false if
  /// none is left to do so.
  bool step_back(Index step, Paths& paths) {
    const View<PairSearch> search = searches_.view();
    const auto place_of = [search, step, start = paths.starts.view()] LACUT_BODY(Index row,
                                                                                 Index further) {
      return start[row / 2] + search[row / 2].hops[0] + (row % 2 == 0 ? -1 : 1) * (step + further);
    };
    const MatrixView a = a_.view();
    const View<Index> node = paths.nodes.view();
    const auto entries_of = [=] LACUT_BODY(Index row) {
      const bool goes_on =
          search[row / 2].state == PairSearch::kHasMet && step < search[row / 2].hops[row % 2];
      return goes_on ? a.length(node[place_of(row, 0)]) : 0;
    };
    const MatrixView visited = visited_.view();
    const Position* pair = pairs_.data();
    Executor<System>& executor = executor_;
    bool has_stepped = false;
    constexpr std::int64_t kMostEntries = 1 << 28;
    in_batches(
        executor, 0, visited_.rows(), kMostEntries, entries_of, [&](Index first, Segments entries) {
          if (entries.most_items == 0) return;
          has_stepped = true;
          const auto if_leading_back = [=] LACUT_BODY(Index segment, Index item) {
            const Index row = first + segment;
            const Index e = a.begin(node[place_of(row, 0)]) + (item - entries.starts[segment]);
            const Index found = find_entry(visited, row, a.columns[e]);
            const bool leads_back =
                found != kNone && visited.values[found] + step + 1 == search[row / 2].hops[row % 2];
            return leads_back ? Waypoint(a.columns[e], a.values[e], pair[row / 2]) : Waypoint{};
          };
          reduce_items(executor, entries, Waypoint{}, if_leading_back, Maximum{},
                       [=] LACUT_BODY(Index segment, const Waypoint& best) {
                         if (best.node != kNone) node[place_of(first + segment, 1)] = best.node;
                       });
        });
    return has_stepped;
  }

 private:
  Matrix times_a(const Matrix& rows) {
    return multiplier_.multiply({rows, a_.rows()}, {a_, a_.rows()});
  }

  Executor<System>& executor_;
  Multiplier<System>& multiplier_;
  const Matrix& a_;
  const Array<Position>& pairs_;
  PathLimits limits_;
  Array<PairSearch> searches_;
  Matrix visited_;
};

}  // namespace lacut::la::cuda
