// The rows of an A that is stored by diagonals. Each diagonal gives a pixel two arms.
#pragma once

#include "solver/steps/image/runs.hpp"

namespace lacut::solver {

/// Leads from pixel v to v + distance.
struct Arm {
  const std::int32_t* costs;
  Index shift;  ///< from v to the pixel at which the edge is stored
  Index distance;
  bool is_short;
};

struct Arms {
  View<const Arm> arm;
  Index count;
  Index pixels;

  /// 0 if there is no edge.
  LACUT_PORTABLE std::int32_t cost(Index v, Index place) const {
    const Index at = v + arm[place].shift;
    return at >= 0 && at < pixels ? arm[place].costs[at] : 0;
  }

  /// visit(neighbour, cost) for each edge at v.
  template <class Visit>
  LACUT_BODY void for_each_edge(Index v, Visit visit) const {
    for (Index place = 0; place < count; ++place) {
      const std::int32_t found = cost(v, place);
      if (found != 0) visit(v + arm[place].distance, found);
    }
  }

  /// Of so many pixels from the first on, those whose arm ends inside the image, counted from that
  /// first.
  LACUT_PORTABLE Channels inside(Index first, Index length, Index place) const {
    const Index other = first + arm[place].distance;
    return {std::max(0, -other),
            static_cast<Index>(std::min<std::int64_t>(length, std::int64_t{pixels} - other))};
  }
};

/// By ascending distance.
inline Array<Arm> arms_of(la::Memory& memory, const Diagonals& a, Channels channels) {
  std::vector<Arm> arms;
  for (Index place = channels.begin; place < channels.end; ++place) {
    const Channel& channel = a.layout.channels[place];
    arms.push_back({a.costs[place].data(), 0, channel.distance, channel.is_short()});
    arms.push_back(
        {a.costs[place].data(), -channel.distance, -channel.distance, channel.is_short()});
  }
  std::ranges::stable_sort(arms, {}, &Arm::distance);
  return {memory, arms};
}

inline Arms view_of(const Array<Arm>& arms, const Diagonals& a) {
  return {arms.view(), arms.size(), a.layout.pixels()};
}

/// Runs of pixels in the order of the nodes, whatever their rows.
inline la::Range flat_runs(const Arms& arms) {
  return {(arms.pixels + kRunLength - 1) / kRunLength, std::int64_t{arms.pixels} * arms.count / 4};
}

/// visit(column, value) for each entry in the row of A, or of its pattern, in ascending order.
template <class Visit>
LACUT_BODY void for_each_in_row(const Arms& arms, Index v, bool is_pattern, Visit visit) {
  Cost sum = 0;
  bool is_stored = false;
  for (Index place = 0; place < arms.count; ++place) {
    const std::int32_t cost = arms.cost(v, place);
    is_stored |= cost != 0;
    sum += is_pattern ? int{cost != 0} : cost;
    const Index distance = arms.arm[place].distance;
    if (place + 1 < arms.count && arms.arm[place + 1].distance == distance) continue;
    if (is_stored) visit(v + distance, sum);
    sum = 0;
    is_stored = false;
  }
}

}  // namespace lacut::solver
