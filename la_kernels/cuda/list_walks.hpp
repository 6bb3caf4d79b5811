// The walks at each position of a mask, as in RAMA's Algorithm 5. A walk has up to four hops:
//
//   first – after_first – middle – before_last – last
//
// 1. An *open walk* is a choice of the outer nodes, without the middle. All open walks are numbered
//    through (OuterHops, OpenWalks).
// 2. It is *closed* by each node that both its inner ends reach. Those are found by looking up each
//    entry of the shorter row in the longer, and the lookups are numbered through as well, so that
//    no thread's work depends on the length of a row (for_each_closing).
// 3. The closed walks go to the slots of their position. If those are too few, a first pass finds
//    the key that a walk must beat (WalkOutput, write_walks).
#pragma once

#include "cuda/count_walks.hpp"

namespace lacut::la::cuda {

/// A walk whose middle is still to be found.
struct OpenWalk {
  Index position;
  Walk walk;

  LACUT_BODY Index left() const {
    return walk.after_first != kNone ? walk.after_first : walk.first;
  }
  LACUT_BODY Index right() const {
    return walk.before_last != kNone ? walk.before_last : walk.last;
  }
};

/// The choices of the outer hops at each position, for walks of each length in turn.
struct OuterHops {
  CsrView<Width> s;
  const MaskEntry* mask;
  HopRange range;

  LACUT_BODY Index on_right(Index i, int hops) const {
    return hops == 4 ? s.length(mask[i].column) : 1;
  }
  LACUT_BODY std::int64_t count(Index i, int hops) const {
    return std::int64_t{hops >= 3 ? s.length(mask[i].row) : 1} * on_right(i, hops);
  }
  LACUT_BODY std::int64_t count(Index i) const {
    std::int64_t total = 0;
    for (int hops = range.fewest; hops <= range.most; ++hops) total += count(i, hops);
    return total;
  }

  LACUT_BODY OpenWalk choice(Index i, Index number) const {
    int hops = range.fewest;
    for (; hops < range.most && number >= count(i, hops); ++hops)
      number -= static_cast<Index>(count(i, hops));
    Walk walk{~Width{0}, mask[i].row, kNone, kNone, kNone, mask[i].column};
    const auto take = [&](Index e) {
      walk.width = std::min(walk.width, s.values[e]);
      return s.columns[e];
    };
    if (hops >= 3) walk.after_first = take(s.begin(walk.first) + number / on_right(i, hops));
    if (hops == 4) walk.before_last = take(s.begin(walk.last) + number % on_right(i, hops));
    return {i, walk};
  }
};

/// The open walks of a run of positions.
struct OpenWalks {
  OuterHops outer;
  Index first_position;
  Segments choices;
  const Index* positions;  ///< of each choice; null if each position has one

  LACUT_BODY OpenWalk operator[](Index choice) const {
    if (positions == nullptr) return outer.choice(choice, 0);
    return outer.choice(first_position + positions[choice],
                        choice - choices.starts[positions[choice]]);
  }
};

/// Calls visit(walk) for the closings among the entries begin … end − 1 of the shorter row.
template <class Visit>
LACUT_BODY void close_walk(CsrView<Width> s, const OpenWalk& open, Index begin, Index end,
                           Visit visit) {
  const RowPair rows(single_hop_row(s, open.left()), single_hop_row(s, open.right()));
  const Width* shorter_widths = s.values + (rows.shorter.columns - s.columns);
  const Width* longer_widths = s.values + (rows.longer.columns - s.columns);
  Walk walk = open.walk;
  for (Index in_shorter = begin, in_longer = 0; in_shorter < end; ++in_shorter) {
    in_longer = rows.seek_near(in_shorter, in_longer);
    walk.middle = rows.shorter.columns[in_shorter];
    if (!rows.meet(in_shorter, in_longer) || walk.middle == walk.first || walk.middle == walk.last)
      continue;
    walk.width =
        std::min(open.walk.width, std::min(shorter_widths[in_shorter], longer_widths[in_longer]));
    visit(walk);
  }
}

/// visit(choice, position, walk) for each closing of the open walks that is_wanted(choice,
/// position).
template <class System, class IsWanted, class Visit>
void for_each_closing(Executor<System>& executor, OpenWalks open, IsWanted is_wanted, Visit visit) {
  constexpr std::int64_t kMostLookups = 1 << 30;  // of a batch, which an Index must count
  const CsrView<Width> s = open.outer.s;
  const auto lookups_for = [=] LACUT_BODY(Index choice) {
    const OpenWalk outer = open[choice];
    if (outer.left() == outer.right() || !is_wanted(choice, outer.position)) return 0;
    return std::min(s.length(outer.left()), s.length(outer.right()));
  };
  const auto close_batch = [&](Index first_choice, Segments lookups) {
    executor.for_each(tiles_of(lookups.most_items), [=] LACUT_BODY(Index tile) {
      lookups.for_each_part(tile, [&](Index i, Index begin, Index end) {
        const OpenWalk outer = open[first_choice + i];
        close_walk(s, outer, begin - lookups.starts[i], end - lookups.starts[i],
                   [&](const Walk& walk) { visit(first_choice + i, outer.position, walk); });
      });
    });
  };
  in_batches(executor, 0, open.choices.most_items, kMostLookups, lookups_for, close_batch);
}

/// Where the walks of each position go.
struct WalkOutput {
  View<const MaskEntry> mask;
  View<const Index> starts;
  View<std::int64_t> next_slot;
  View<Walk> walks;
  /// For each position, its largest keys in descending order: one for each slot, and then the
  /// *bar*, which is the key of the best walk that gets none. Null if there are slots for all.
  WalkKey* leaders;

  LACUT_BODY WalkKey* bar(Index position) const {
    return leaders + starts[position + 1] + position;
  }
  LACUT_BODY WalkKey key(Index position, const Walk& walk) const {
    return key_of(walk, mask[position].width);
  }

  /// Each place keeps the larger key, and hands the smaller on.
  LACUT_BODY void rank(Index position, WalkKey entered) const {
    for (WalkKey* place = leaders + starts[position] + position;
         entered != 0 && place <= bar(position); ++place) {
      entered = std::min(entered, atomic_max(place, entered));
    }
  }

  LACUT_BODY void store(Index position, const Walk& walk) const {
    walks[static_cast<Index>(atomic_add(&next_slot[position], 1))] = walk;
  }
};

/// If slots are scarce, a first pass finds the bars, and a second revisits the choices that clear
/// them.
template <class System>
void write_walks(Executor<System>& executor, OpenWalks open, WalkOutput output) {
  const auto all = [] LACUT_BODY(Index, Index) { return true; };
  if (output.leaders == nullptr) {
    for_each_closing(executor, open, all, [output] LACUT_BODY(Index, Index i, const Walk& walk) {
      output.store(i, walk);
    });
    return;
  }
  Array<WalkKey> keys = filled<WalkKey>(executor, open.choices.most_items, 0);
  const View<WalkKey> best = keys.view();
  for_each_closing(executor, open, all, [=] LACUT_BODY(Index choice, Index i, const Walk& walk) {
    const WalkKey key = output.key(i, walk);
    if (key <= atomic_load(output.bar(i))) return;
    atomic_max(&best[choice], key);
    output.rank(i, key);
  });
  for_each_closing(
      executor, open,
      [=] LACUT_BODY(Index choice, Index i) { return best[choice] > *output.bar(i); },
      [output] LACUT_BODY(Index, Index i, const Walk& walk) {
        if (output.key(i, walk) > *output.bar(i)) output.store(i, walk);
      });
}

template <class System>
Array<Walk> list_walks(Executor<System>& executor, const WidthMatrix& s,
                       const Array<MaskEntry>& mask, const WalkSlots& slots, HopRange hops) {
  const Index count = slots.starts.read_last();
  Array<Walk> walks(executor.memory(), count);
  Array<std::int64_t> cursors(executor.memory(), mask.size());
  Array<WalkKey> leaders(executor.memory(),
                         slots.are_scarce ? checked_index(std::int64_t{count} + mask.size()) : 0);
  const WalkOutput output{mask.view(), slots.starts.view(), cursors.view(), walks.view(),
                          leaders.data()};
  executor.for_each(std::max(count, leaders.size()),
                    [=, positions = mask.size()] LACUT_BODY(Index i) {
                      if (i < count) output.walks[i] = {};
                      if (i < positions) output.next_slot[i] = output.starts[i];
                      if (output.leaders != nullptr) output.leaders[i] = 0;
                    });

  const OuterHops outer{s.view(), mask.data(), hops};
  if (hops.most == 2) {
    write_walks(executor, {outer, 0, {nullptr, mask.size(), mask.size()}, nullptr}, output);
    return walks;
  }
  constexpr Index kChoicesInSmallBatch = 1 << 19;
  const Index most_choices = std::max(kChoicesInSmallBatch, s.entries() / 2);
  const auto choices_at = [outer] LACUT_BODY(Index i) { return outer.count(i); };
  in_batches(executor, 0, mask.size(), most_choices, choices_at,
             [&](Index first, Segments choices) {
               Array<Index> positions(executor.memory(), choices.most_items);
               for_each_item(executor, choices,
                             [position = positions.view()] LACUT_BODY(Index i, Index choice) {
                               position[choice] = i;
                             });
               write_walks(executor, {outer, first, choices, positions.data()}, output);
             });
  return walks;
}

}  // namespace lacut::la::cuda
