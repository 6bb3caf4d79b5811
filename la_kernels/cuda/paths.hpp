// The search of lacut/la/paths.hpp, with one SpGEMM for each hop of all pairs. The rows 2p and
// 2p + 1 of the matrix `visited` belong to the ends of pair p, and hold the hops to each node.
// SpGEMM has no masks, so ⟨¬visited⟩ is applied to its result.
#pragma once

#include "cuda/multiplier.hpp"
#include "lacut/la/path_parts.hpp"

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
  std::uint8_t has_contact = 0;  ///< whether this hop has reached the other side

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
             std::span<const Position> pairs, const PathLimits& limits)
      : executor_(executor),
        multiplier_(multiplier),
        a_(a),
        pairs_(pairs.data()),
        count_(static_cast<Index>(pairs.size())),
        limits_(limits) {}

  std::optional<Paths> run(const PartLimit& limit) {
    if (count_ > 1 && count_ > multiplier_.sizes().most_rows() / 2) return std::nullopt;
    start();
    for (Index hop = 1; hop <= limits_.most_hops; ++hop) {
      const std::int64_t products = choose_sides();
      if (products == 0) break;
      if (limit.is_exceeded(count_, visited_.entries() + products) || limit.must_stop(hop))
        return std::nullopt;
      const Matrix frontier = growing_frontiers();
      const Matrix reached =
          multiplier_.multiply({frontier, a_.rows()}, {a_, a_.rows()}, checked_index(products));
      find_crossings(frontier, reached);
      visit(reached);
    }
    return trace_paths();
  }

  // nvcc takes device lambdas only in public functions.

  void start() {
    const Index rows = 2 * count_;
    const Position* pair = pairs_;
    visited_ = {sequence(executor_, rows + 1),
                tabulate<Index>(executor_, rows,
                                [pair] LACUT_BODY(Index row) { return end_of(pair, row); }),
                filled(executor_, rows, 0.0)};
    searches_ = tabulate<PairSearch>(executor_, count_, [pair, a = a_.view()] LACUT_BODY(Index p) {
      PairSearch search;
      search.products = {a.length(pair[p].row), a.length(pair[p].column)};
      return search;
    });
  }

  /// Returns the products of the next hop.
  std::int64_t choose_sides() {
    return sum<std::int64_t>(executor_, count_, [searches = searches_.view()] LACUT_BODY(Index p) {
      PairSearch& search = searches[p];
      if (search.state != PairSearch::kGrows) return Index{0};
      search.growing = search.products[0] <= search.products[1] ? 0 : 1;
      if (search.products[search.growing] == 0) search.state = PairSearch::kHasFailed;
      return search.products[search.growing];
    });
  }

  Matrix growing_frontiers() {
    const auto is_in_frontier = [search = searches_.view(),
                                 hops = visited_.values.view()] LACUT_BODY(Index row, Index e) {
      return search[row / 2].grows(row) && hops[e] == search[row / 2].hops[row % 2];
    };
    return entries_where(executor_, visited_, is_in_frontier, [] LACUT_BODY(Index) { return 1.0; });
  }

  /// A flag for each node of the frontier that has an edge to the other side, or nothing if none
  /// has. That is F A masked by the other side, and only for the pairs that have met, so it reads
  /// no more than the hop did. (reached ∩ other) A would read the whole row of any hub they meet
  /// at.
  Array<std::uint8_t> leads_across(const Matrix& frontier, const Matrix& reached) {
    const View<PairSearch> searches = searches_.view();
    const auto is_contact = [visited = visited_.view()] LACUT_BODY(const Entry& e) {
      return e.value > 0 && find_entry(visited, e.row ^ 1, e.column) != kNone;
    };
    executor_.for_each_entry(reached, [=] LACUT_BODY(const Entry& e) {
      if (is_contact(e)) atomic_store<std::uint8_t>(&searches[e.row / 2].has_contact, 1);
    });
    const MatrixView a = a_.view();
    const MatrixView f = frontier.view();
    const Index rows = frontier.rows();
    Array<std::uint8_t> flags(executor_.memory(), frontier.entries());
    const View<std::uint8_t> flag = flags.view();
    const Array<Index> starts = executor_.starts_of(frontier.entries(), [=] LACUT_BODY(Index e) {
      flag[e] = 0;
      return searches[row_of(f.offsets, rows, e) / 2].has_contact != 0 ? a.length(f.columns[e]) : 0;
    });
    const Segments edges{starts.data(), frontier.entries(), starts.read_last()};
    if (edges.most_items == 0) return {};
    executor_.for_each(tiles_of(edges.most_items), [=] LACUT_BODY(Index tile) {
      edges.for_each_part(tile, [&](Index e, Index begin, Index end) {
        const Index row = row_of(f.offsets, rows, e);
        const Index shift = a.begin(f.columns[e]) - edges.starts[e];
        for (Index item = begin; item < end; ++item) {
          if (is_contact(a.entry(row, item + shift))) atomic_store<std::uint8_t>(&flag[e], 1);
        }
      });
    });
    return flags;
  }

  void find_crossings(const Matrix& frontier, const Matrix& reached) {
    const Array<std::uint8_t> flags = leads_across(frontier, reached);
    if (flags.empty()) return;
    const Position* pair = pairs_;
    const View<PairSearch> searches = searches_.view();
    const auto if_crossing = [pair, flag = flags.view(), node = frontier.columns.view()] LACUT_BODY(
                                 Index row, Index e) {
      return flag[e] != 0 ? crossing(node[e], pair[row / 2]) : Waypoint{};
    };
    reduce_items(executor_, segments_of(frontier), Waypoint{}, if_crossing, Maximum{},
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
    const auto is_new = [=, limits = limits_, pair = pairs_, visited = visited_.view()] LACUT_BODY(
                            Index row, Index e) {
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
        count_, [search] LACUT_BODY(Index p) { return search[p].path_nodes(); });
    paths.nodes = Array<Index>(executor_.memory(), paths.starts.read_last());
    paths.work = sum<std::int64_t>(executor_, count_,
                                   [search] LACUT_BODY(Index p) { return search[p].work; });
    paths.is_hopeless = tabulate<std::uint8_t>(
        executor_, count_,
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
    const MatrixView visited = visited_.view();
    // The candidates lie in the node's row of A and among the visited. The shorter list is read.
    const Array<Index> starts = executor_.starts_of(visited_.rows(), [=] LACUT_BODY(Index row) {
      const bool goes_on =
          search[row / 2].state == PairSearch::kHasMet && step < search[row / 2].hops[row % 2];
      return goes_on ? std::min(a.length(node[place_of(row, 0)]), visited.length(row)) : 0;
    });
    const Segments candidates{starts.data(), visited_.rows(), starts.read_last()};
    if (candidates.most_items == 0) return false;
    const auto if_leading_back = [=, pair = pairs_] LACUT_BODY(Index row, Index item) {
      const Index from = node[place_of(row, 0)];
      const Index i = item - candidates.starts[row];
      const bool reads_a = a.length(from) <= visited.length(row);
      const Index to =
          reads_a ? a.columns[a.begin(from) + i] : visited.columns[visited.begin(row) + i];
      const Index edge = reads_a ? a.begin(from) + i : find_entry(a, from, to);
      const Index visit = reads_a ? find_entry(visited, row, to) : visited.begin(row) + i;
      const bool leads_back = edge != kNone && visit != kNone &&
                              visited.values[visit] + step + 1 == search[row / 2].hops[row % 2];
      return leads_back ? Waypoint(to, a.values[edge], pair[row / 2]) : Waypoint{};
    };
    reduce_items(executor_, candidates, Waypoint{}, if_leading_back, Maximum{},
                 [=] LACUT_BODY(Index row, const Waypoint& best) {
                   if (best.node != kNone) node[place_of(row, 1)] = best.node;
                 });
    return true;
  }

 private:
  Executor<System>& executor_;
  Multiplier<System>& multiplier_;
  const Matrix& a_;
  const Position* pairs_;
  Index count_;
  PathLimits limits_;
  Array<PairSearch> searches_;
  Matrix visited_;
};

}  // namespace lacut::la::cuda
