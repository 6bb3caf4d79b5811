// Which moves keep every cluster connected: see MoveSteps::move_connected_nodes.
#pragma once

#include "solver/steps/machine.hpp"
#include "solver/steps/proposals.hpp"

namespace lacut::solver {

/// Some nodes, in the order of their arrival, and the groups that they form. It is too large for
/// the stack of a device's thread, so it lives in an array and serves many searches.
class Ball {
 public:
  /// Must come first.
  LACUT_PORTABLE void prepare() {
    size_ = 0;
    for (Place& cell : cells_) cell = kNone;
  }

  LACUT_PORTABLE void clear() {
    for (; size_ > 0; --size_) cells_[cell_of(nodes_[size_ - 1])] = kNone;
    groups_ = 0;
  }

  LACUT_PORTABLE int size() const { return size_; }
  LACUT_PORTABLE int groups() const { return groups_; }
  LACUT_PORTABLE Index operator[](int place) const { return nodes_[place]; }

  /// Its place, or kNone.
  LACUT_PORTABLE int find(Index node) const { return cells_[cell_of(node)]; }

  /// The same, after adding it as a group of its own if it is new and there is room.
  LACUT_PORTABLE int insert(Index node) {
    Place& cell = cells_[cell_of(node)];
    if (cell == kNone && size_ < kMostNodesInBall) {
      nodes_[size_] = node;
      cell = parents_[size_] = static_cast<Place>(size_);
      ++size_;
      ++groups_;
    }
    return cell;
  }

  LACUT_PORTABLE int group_of(int place) {
    while (parents_[place] != place) place = parents_[place] = parents_[parents_[place]];
    return place;
  }

  LACUT_PORTABLE void unite(int one, int other) {
    one = group_of(one);
    other = group_of(other);
    parents_[std::max(one, other)] = static_cast<Place>(std::min(one, other));
    groups_ -= int{one != other};
  }

 private:
  using Place = std::int16_t;
  static constexpr std::uint32_t kCells = 4 * kMostNodesInBall;

  LACUT_PORTABLE std::uint32_t cell_of(Index node) const {
    std::uint32_t cell = node * la::kGoldenRatio / (~0U / kCells + 1);
    while (cells_[cell] != kNone && nodes_[cells_[cell]] != node) cell = (cell + 1) % kCells;
    return cell;
  }

  int size_;
  int groups_;
  std::array<Index, kMostNodesInBall> nodes_;
  std::array<Place, kMostNodesInBall> parents_;
  std::array<Place, kCells> cells_;  ///< a hash table
};

enum class Leave : std::uint8_t { Granted, Postponed, Refused };

/// Decides on one node's move.
class Departure {
 public:
  LACUT_PORTABLE Departure(MatrixView base, View<const Index> label, Proposals proposals,
                           Index node, Ball& ball)
      : base_(base),
        label_(label),
        proposals_(proposals),
        node_(node),
        move_(proposals.of(node)),
        ball_(ball) {}

  LACUT_PORTABLE Leave decide(Index own_new_label) {
    bool has_anchor = move_.to == own_new_label;
    for (Index e = base_.begin(node_); e < base_.end(node_); ++e) {
      const Index w = base_.columns[e];
      if (!goes_first(w)) {
        has_anchor |= label_[w] == move_.to;
      } else if (label_[w] == move_.from || proposals_.of(w).to == move_.from) {
        return Leave::Postponed;
      }
    }
    if (!has_anchor) return Leave::Postponed;
    if (neighbours_meet()) return Leave::Granted;
    return was_hindered_ ? Leave::Postponed : Leave::Refused;
  }

 private:
  LACUT_PORTABLE bool goes_first(Index w) const {
    return proposals_.has(w) && proposals_.of(w).precedes(move_);
  }

  LACUT_PORTABLE bool neighbours_meet() {
    ball_.clear();
    if (!add_neighbours(node_, kNone)) return false;
    for (int begin = 0; ball_.groups() > 1;) {
      const int end = ball_.size();
      for (int place = begin; place < end; ++place) {
        if (is_read(place)) link(place);
        if (ball_.groups() == 1) return true;
      }
      if (!grows_from_two_groups(begin)) return false;
      bool fits = true;  // the layer is always finished, so that the order of a row cannot matter
      for (; begin < end; ++begin) fits &= !is_read(begin) || add_neighbours(ball_[begin], begin);
      if (!fits) return false;
    }
    return true;
  }

  /// Otherwise the others are closed in.
  LACUT_PORTABLE bool grows_from_two_groups(int begin) {
    for (int place = begin + 1; place < ball_.size(); ++place) {
      if (ball_.group_of(place) != ball_.group_of(begin)) return true;
    }
    return false;
  }

  LACUT_PORTABLE bool is_read(int place) const {
    return base_.length(ball_[place]) <= kLongestRowInBall;
  }

  LACUT_PORTABLE void link(int place) {
    for (Index e = base_.begin(ball_[place]); e < base_.end(ball_[place]); ++e) {
      const int other = ball_.find(base_.columns[e]);
      if (other != kNone) ball_.unite(place, other);
    }
  }

  /// Returns whether there was room for all of them.
  LACUT_PORTABLE bool add_neighbours(Index u, int place) {
    bool fits = true;
    for (Index e = base_.begin(u); e < base_.end(u); ++e) {
      const Index w = base_.columns[e];
      if (w == node_ || label_[w] != move_.from) continue;
      if (goes_first(w)) {
        was_hindered_ = true;
        continue;
      }
      const int other = ball_.insert(w);
      fits &= other != kNone;
      if (other != kNone && place != kNone) ball_.unite(place, other);
    }
    return fits;
  }

  MatrixView base_;
  View<const Index> label_;
  Proposals proposals_;
  Index node_;
  Proposal move_;
  Ball& ball_;
  bool was_hindered_ = false;
};

/// Returns the proposers that may leave, and withdraws the other proposals.
template <class Executor, class RowSet>
RowSet keep_connected(Executor& executor, const Matrix& base, RowSet& proposers,
                      Proposals proposals, MoveState& state) {
  constexpr std::int64_t kWorkOfSearch = 128;  // in entries read, on a pixel graph
  constexpr Index kSearchesPerBall = 16;
  constexpr Index kFewestBalls = 64;
  const Index count = executor.count(proposers);
  // Together they take no more memory than G.
  const Index most_balls =
      std::max<Index>(kFewestBalls, base.entries() / sizeof(Ball) * sizeof(Cost));
  Array<Ball> balls(executor.memory(),
                    std::min((count + kSearchesPerBall - 1) / kSearchesPerBall, most_balls));
  Array<Leave> answers(executor.memory(), count);
  const auto node = std::as_const(proposers).rows.view();
  executor.for_each(
      la::Range(balls.size(), count * kWorkOfSearch),
      [=, g = base.view(), label = std::as_const(state).clustering.labels.view(),
       first_new_label = state.first_new_label, ball = balls.view(),
       shares = std::int64_t{balls.size()}, answer = answers.view()] LACUT_BODY(Index share) {
        ball[share].prepare();
        const auto start = [=](std::int64_t number) {
          return static_cast<Index>(number * count / shares);
        };
        for (Index i = start(share); i < start(share + 1); ++i)
          answer[i] = Departure(g, label, proposals, node[i], ball[share])
                          .decide(first_new_label + node[i]);
      });
  return executor.select_rows(
      *proposers.matrix, count,
      [=, answer = answers.view(), active = state.active.view()] LACUT_BODY(Index i) {
        active[node[i]] = answer[i] == Leave::Postponed;
        if (answer[i] != Leave::Granted) proposals.number[node[i]] = kNone;
        return keep_if(answer[i] == Leave::Granted, node[i]);
      });
}

/// They may now touch another cluster, or no longer hold their own together.
template <class Executor, class RowSet>
void activate_base_neighbours(Executor& executor, const Matrix& base, const RowSet& movers,
                              MoveState& state) {
  executor.for_each_entry(executor.select_rows(base, movers.rows.size(),
                                               [node = movers.rows.view()] LACUT_BODY(Index i) {
                                                 return keep_if(true, node[i]);
                                               }),
                          [active = state.active.view()] LACUT_BODY(const Entry& e) {
                            la::atomic_store<std::uint8_t>(&active[e.column], 1);
                          });
}

}  // namespace lacut::solver
