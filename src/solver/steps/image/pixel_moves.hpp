// Node moves on the diagonals. No two pixels of one colour are neighbours, so they all move at
// once, as they would one by one.
#pragma once

#include "solver/steps/image/arms.hpp"

namespace lacut::solver {

/// hold(v) = cost inside v's cluster − attraction outside it
template <class Executor>
Array<std::uint8_t> loosely_held_pixels(Executor& executor, const Arms& arms,
                                        View<const Index> label) {
  Array<std::uint8_t> flags(executor.memory(), arms.pixels);
  executor.for_each_vectorised(flat_runs(arms), [=, is_loose = flags.view()] LACUT_BODY(Index run) {
    const Index first = run * kRunLength;
    const Index length = std::min(Index{kRunLength}, arms.pixels - first);
    std::array<std::int64_t, kRunLength> hold{};
    for (Index place = 0; place < arms.count; ++place) {
      const Channels inside = arms.inside(first, length, place);
      const Arm arm = arms.arm[place];
      for (Index i = inside.begin; i < inside.end; ++i) {
        const std::int32_t cost = arm.costs[first + arm.shift + i];
        hold[i] += la::select(label[first + i] == label[first + arm.distance + i], cost,
                              -std::max(cost, 0));
      }
    }
    for (Index i = 0; i < length; ++i) is_loose[first + i] = hold[i] < 0;
  });
  return flags;
}

struct PixelMover {
  Arms arms;
  View<Index> label;
  View<std::uint8_t> active;
  Index first_new_label;

  /// An entry of A K.
  LACUT_BODY std::int64_t link(Index v, Index cluster) const {
    std::int64_t sum = 0;
    arms.for_each_edge(
        v, [&](Index w, std::int32_t cost) { sum += la::select(label[w] == cluster, cost, 0); });
    return sum;
  }

  /// The cluster to which it gains most by moving, or kNone.
  LACUT_BODY Index best_move(Index v) const {
    const Index from = label[v];
    std::int64_t own = 0;
    std::int64_t outside = 0;
    arms.for_each_edge(v, [&](Index w, std::int32_t cost) {
      own += la::select(label[w] == from, cost, 0);
      outside += la::select(label[w] == from, 0, std::max(cost, 0));
    });
    if (own >= outside) return kNone;

    Index to = first_new_label + v;
    std::int64_t largest = link(v, to);
    Index last = from;
    arms.for_each_edge(v, [&](Index w, std::int32_t cost) {
      if (cost < 0 || label[w] == from || label[w] == to || label[w] == last) return;
      last = label[w];
      const std::int64_t pull = link(v, last);
      if (pull < largest || (pull == largest && last > to)) return;
      to = last;
      largest = pull;
    });
    return largest > own ? to : Index{kNone};
  }

  /// Returns whether it moved.
  LACUT_BODY bool move(Index v) const {
    const Index from = label[v];
    const Index to = best_move(v);
    if (to == kNone) return false;
    label[v] = to;
    arms.for_each_edge(v, [&](Index w, std::int32_t cost) {
      if (label[w] != (cost > 0 ? to : from)) la::atomic_store<std::uint8_t>(&active[w], 1);
    });
    return true;
  }
};

}  // namespace lacut::solver
