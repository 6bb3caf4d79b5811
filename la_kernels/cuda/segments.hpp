// Balanced loops over segments of any length. Each thread takes one tile of consecutive items,
// wherever the segments begin and end.
#pragma once

#include "cuda/loops.hpp"

namespace lacut::la::cuda {

struct Segments {
  const Index* starts;  ///< and the end of the last
  Index most_segments;
  Index most_items;
  const std::int64_t* counter = nullptr;  ///< how many there are, if the host only knows the most

  LACUT_BODY Index count() const {
    return counter != nullptr ? CounterView::unpack(*counter).items : most_segments;
  }

  /// Calls visit(segment, begin, end) for each segment's part of a tile.
  template <class Visit>
  LACUT_BODY void for_each_part(Index tile, Visit visit) const {
    const Index segments = count();
    Index begin = tile * kTile;
    const Index end = begin + std::min(Index{kTile}, segments > 0 ? starts[segments] - begin : 0);
    for (Index segment = kNone; begin < end;) {
      const bool is_next = segment != kNone && starts[segment + 2] > begin;
      segment = is_next ? segment + 1 : row_of(starts, segments, begin);
      const Index part_end = std::min(starts[segment + 1], end);
      visit(segment, begin, part_end);
      begin = part_end;
    }
  }
};

/// body(segment, item) for each item.
template <class Loops, class Body>
void for_each_item(Loops& loops, Segments segments, Body body) {
  loops.for_each(tiles_of(segments.most_items), [segments, body] LACUT_BODY(Index tile) {
    segments.for_each_part(tile, [&](Index segment, Index begin, Index end) {
      for (Index item = begin; item < end; ++item) body(segment, item);
    });
  });
}

/// Calls use(first, segments) for runs of the segments first … first + count − 1, which have the
/// given sizes. Each run has at most `most_items` items, unless it is a single segment.
template <class Loops, class SizeOf>
void in_batches(Loops& loops, Index first, Index count, std::int64_t most_items, SizeOf size_of,
                const std::function<void(Index, Segments)>& use) {
  const auto size = [first, size_of] LACUT_BODY(Index i) {
    return std::int64_t{size_of(first + i)};
  };
  const auto items = sum<std::int64_t>(loops, count, size);
  if (items > most_items && count > 1) {
    in_batches(loops, first, count / 2, most_items, size_of, use);
    in_batches(loops, first + count / 2, count - count / 2, most_items, size_of, use);
    return;
  }
  const Index total = checked_index(items);
  const Array<Index> starts =
      loops.starts_of(count, [size] LACUT_BODY(Index i) { return static_cast<Index>(size(i)); });
  use(first, Segments{starts.data(), count, total});
}

/// The tiles whose totals one thread combines, where they all lie in one segment.
inline constexpr Index kGroup = 64;
inline constexpr Index kGroupItems = kGroup * kTile;

/// While the totals of all tiles take fewer bytes, a thread may as well read them one by one.
inline constexpr std::size_t kFewestBytesForGroups = 32768;

template <class T, class Loops, class Combine>
Array<T> group_totals(Loops& loops, Segments segments, T zero, View<T> part, Combine combine) {
  if (tiles_of(segments.most_items) * sizeof(T) < kFewestBytesForGroups) return {};
  return tabulate<T>(loops, segments.most_items / kGroupItems, [=] LACUT_BODY(Index group) {
    T total = zero;
    if (segments.count() == 0) return total;
    const Index segment = row_of(segments.starts, segments.count(), group * kGroupItems);
    if (segments.starts[segment + 1] < (group + 1) * kGroupItems) return total;
    for (Index i = 0; i < kGroup; ++i) total = combine(total, part[group * kGroup + i + segment]);
    return total;
  });
}

/// finish(segment, combine over term(segment, item)). The total of a segment's part of a tile waits
/// at `tile + segment`, which no other part shares.
template <class T, class Loops, class Term, class Combine, class Finish>
void reduce_items(Loops& loops, Segments segments, T zero, Term term, Combine combine,
                  Finish finish) {
  if (segments.most_segments == 0) return;
  const Index tiles = tiles_of(segments.most_items);
  Array<T> parts(loops.memory(), checked_index(std::int64_t{tiles} + segments.most_segments));
  const View<T> part = parts.view();
  loops.for_each(tiles, [=] LACUT_BODY(Index tile) {
    segments.for_each_part(tile, [&](Index segment, Index begin, Index end) {
      T total = zero;
      for (Index item = begin; item < end; ++item) total = combine(total, term(segment, item));
      part[tile + segment] = total;
    });
  });

  const Array<T> groups = group_totals(loops, segments, zero, part, combine);
  const T* group = groups.data();
  loops.for_each(segments.most_segments, [=] LACUT_BODY(Index segment) {
    if (segment >= segments.count()) return;
    const unsigned begin = segments.starts[segment];
    const unsigned end = segments.starts[segment + 1];
    T total = zero;
    const auto add = [&](const T* first, const T* last) {
      for (; first < last; ++first) total = combine(total, *first);
    };
    const T* own = part.data + segment;
    const unsigned end_tile = begin < end ? (end - 1) / kTile + 1 : 0;
    const unsigned first_group = (begin + kGroupItems - 1) / kGroupItems;
    const unsigned end_group = end / kGroupItems;
    if (group != nullptr && first_group < end_group) {
      add(own + begin / kTile, own + first_group * kGroup);
      add(group + first_group, group + end_group);
      add(own + end_group * kGroup, own + end_tile);
    } else {
      add(own + begin / kTile, own + end_tile);
    }
    finish(segment, total);
  });
}

}  // namespace lacut::la::cuda
