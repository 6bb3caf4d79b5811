#include "reference/connected.hpp"

#include <set>

namespace lacut::reference {
namespace {

/// One node's wish among the others.
class Departure {
 public:
  Departure(const std::vector<std::vector<Edge>>& neighbours, const Wishes& wishes,
            const solver::MoveState& state, Index node)
      : neighbours_(neighbours), wishes_(wishes), state_(state), node_(node) {}

  bool has_settled_surroundings() const {
    const Index to = wishes_[node_]->to;
    const auto is_anchor = [&](const Edge& e) { return label(e.v) == to && !goes_first(e.v); };
    const auto may_change = [&](const Edge& e) {
      return goes_first(e.v) && (label(e.v) == label(node_) || wishes_[e.v]->to == label(node_));
    };
    return (to == state_.first_new_label + node_ ||
            std::ranges::any_of(neighbours_[node_], is_anchor)) &&
           std::ranges::none_of(neighbours_[node_], may_change);
  }

  /// Grows the ball by a layer at a time.
  bool neighbours_meet() {
    std::set<Index> ball;
    add_neighbours(node_, ball);
    std::vector<Index> layer(ball.begin(), ball.end());
    while (std::ssize(ball) <= solver::kMostNodesInBall) {
      const std::map<Index, Index> group = groups_in(ball);
      std::set<Index> all;
      std::set<Index> growing;
      for (const Index u : ball) all.insert(group.at(u));
      for (const Index u : layer) growing.insert(group.at(u));
      if (all.size() <= 1) return true;
      if (growing.size() <= 1) return false;
      const std::set<Index> inner = ball;
      for (const Index u : layer) {
        if (is_read(u)) add_neighbours(u, ball);
      }
      layer.clear();
      std::ranges::set_difference(ball, inner, std::back_inserter(layer));
    }
    return false;
  }

  bool was_hindered() const { return was_hindered_; }

 private:
  Index label(Index v) const { return state_.clustering.labels[v]; }
  bool goes_first(Index v) const {
    return wishes_[v] && wishes_[v]->priority > wishes_[node_]->priority;
  }
  bool is_read(Index v) const { return std::ssize(neighbours_[v]) <= solver::kLongestRowInBall; }

  void add_neighbours(Index u, std::set<Index>& ball) {
    for (const Edge& e : neighbours_[u]) {
      if (e.v == node_ || label(e.v) != label(node_)) continue;
      was_hindered_ |= goes_first(e.v);
      if (!goes_first(e.v)) ball.insert(e.v);
    }
  }

  std::map<Index, Index> groups_in(const std::set<Index>& ball) const {
    std::map<Index, Index> place;
    for (const Index u : ball) place.emplace(u, place.size());
    std::vector<Edge> inside;
    for (const Index u : ball) {
      if (!is_read(u)) continue;
      for (const Edge& e : neighbours_[u]) {
        if (ball.contains(e.v)) inside.push_back({place[u], place[e.v], 1});
      }
    }
    const Partition groups = components_of(static_cast<Index>(ball.size()), inside);
    std::map<Index, Index> group;
    for (const Index u : ball) group[u] = groups.labels[place[u]];
    return group;
  }

  const std::vector<std::vector<Edge>>& neighbours_;
  const Wishes& wishes_;
  const solver::MoveState& state_;
  Index node_;
  bool was_hindered_ = false;
};

}  // namespace

Wishes keep_connected(const Matrix& base, const Wishes& wishes, solver::MoveState& state) {
  const std::vector<std::vector<Edge>> neighbours = neighbours_of(base);
  Wishes granted(wishes.size());
  for (Index v = 0; v < base.rows(); ++v) {
    if (!wishes[v]) continue;
    Departure departure(neighbours, wishes, state, v);
    if (!departure.has_settled_surroundings()) {
      state.active[v] = 1;
    } else if (departure.neighbours_meet()) {
      granted[v] = wishes[v];
    } else {
      state.active[v] = departure.was_hindered() ? 1 : 0;
    }
  }
  return granted;
}

}  // namespace lacut::reference
