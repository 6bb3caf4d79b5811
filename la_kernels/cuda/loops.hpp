// The device executor's loops over ranges: see lacut/la/algorithms.hpp.
//
// A `System` runs them: GpuSystem, or a stand-in in the tests.
#pragma once

#include "cuda/counter.hpp"
#include "lacut/la/algorithms.hpp"

namespace lacut::la::cuda {

/// The consecutive items that one thread takes, where a loop works in tiles.
inline constexpr Index kTile = 16;

LACUT_PORTABLE inline Index tiles_of(Index items) {
  return items / kTile + 1;
}

/// The bits of the indices up to and including `largest`.
inline int bits_for(Index largest) {
  return std::max(1, static_cast<int>(std::bit_width(static_cast<unsigned>(largest))));
}

/// Keys, and the item that each belongs to.
template <class Word>
struct Keyed {
  Array<Word> keys;
  Array<Index> order;
};

/// A choice among items, as a bit for each, which tells a chosen item its place among the chosen.
struct Choice {
  struct Places {
    View<const std::uint32_t> bits;
    View<const Index> before;

    LACUT_PORTABLE bool holds(unsigned i) const {
      return (bits.data[i / kTile] >> (i % kTile) & 1U) != 0;
    }
    /// How many items before i are chosen.
    LACUT_PORTABLE Index operator[](unsigned i) const {
      return before.data[i / kTile] + count_bits(bits.data[i / kTile] & ((1U << (i % kTile)) - 1));
    }
  };

  Array<std::uint32_t> bits;  ///< of each tile
  Array<Index> before;        ///< each tile, and then the total

  Places view() const { return {bits.view(), before.view()}; }
};

template <class System>
class Loops {
 public:
  explicit Loops(Device& device) : device_(device) {}

  Memory& memory() { return device_; }
  Counter next_counter() { return counters_.next(device_); }

  template <class Body>
  void for_each(Range range, const Body& body) {
    if (range.count > 0) System::for_each(device_, range.count, body);
  }

  template <class Body>
  void for_each_simd(Range range, const Body& body) {
    for_each(range, body);
  }

  template <class Body>
  void for_each_vectorised(Range range, const Body& body) {
    for_each(range, body);
  }

  template <class Address, class Body>
  void for_each_scattered(Range range, const Address& /*address*/, const Body& body) {
    for_each(range, body);
  }

  template <class Keep, class Body>
  void for_each_where(Range range, const Keep& keep, const Body& body) {
    for_each(range, [keep, body] LACUT_BODY(Index i) {
      if (keep(i)) body(i);
    });
  }

  template <class T, class Term, class Combine>
  T reduce(Range range, T zero, const Term& term, Combine combine) {
    if (range.count == 0) return zero;
    return System::reduce(device_, range, zero, term, combine).read(0);
  }

  template <class T, class Term, class Combine>
  T reduce_vectorised(Range range, T zero, const Term& term, Combine combine) {
    return reduce(range, zero, term, combine);
  }

  template <class Term, class Keep>
  SumAndCount sum_where(Range range, const Term& term, const Keep& keep) {
    return sum<SumAndCount>(*this, range, [term, keep] LACUT_BODY(Index i) {
      const double value = term(i);
      return keep(value) ? SumAndCount{value, 1} : SumAndCount{};
    });
  }

  template <class Length>
  Array<Index> starts_of(Range range, const Length& length) {
    Array<Index> starts(device_, range.count + 1);
    System::scan(device_, range, length, starts.data());
    return starts;
  }

  /// bits_of(tile) says which items of a tile are chosen.
  template <class BitsOf>
  Choice choose(Index items, const BitsOf& bits_of) {
    Array<std::uint32_t> bits(device_, tiles_of(items));
    Array<Index> before =
        starts_of({bits.size(), items}, [bits_of, out = bits.view()] LACUT_BODY(Index tile) {
          out[tile] = bits_of(tile);
          return count_bits(out[tile]);
        });
    return {std::move(bits), std::move(before)};
  }

  template <class Keep>
  Array<Index> indices_where(Range range, const Keep& keep) {
    return items_where<Index>(range.count, keep, [] LACUT_BODY(Index i) { return i; });
  }

  /// Counts first, since a pool cannot take back the unused end of a block.
  template <class T, class Body>
  Array<T> collect(Range range, const Body& body) {
    return items_where<T>(
        range.count, [body] LACUT_BODY(Index i) { return body(i).is_wanted; },
        [body] LACUT_BODY(Index i) { return body(i).item; });
  }

  template <class T, class List>
  Array<T> collect_all(Range range, Index most, const List& list,
                       const std::function<bool()>& is_due = {}) {
    if (is_due && is_due()) return {};
    Array<Index> counts(device_, range.count);
    const auto total =
        sum<std::int64_t>(*this, range, [list, out = counts.view()] LACUT_BODY(Index i) {
          Index count = 0;
          list(i, [&count](const T& /*item*/) { ++count; });
          return std::int64_t{out[i] = count};
        });
    if (total > most) throw AllocationFailure(sizeof(T) * total, true);
    const Array<Index> starts =
        starts_of(range.count, [count = counts.view()] LACUT_BODY(Index i) { return count[i]; });
    Array<T> items(device_, static_cast<Index>(total));
    for_each(range, [list, start = starts.view(), out = items.data()] LACUT_BODY(Index i) {
      T* next = out + start[i];
      list(i, [&next](const T& item) { *next++ = item; });
    });
    return items;
  }

  /// item(i) for the i that keep(i) passes, in their order.
  template <class T, class Keep, class Item>
  Array<T> items_where(Index count, const Keep& keep, const Item& item) {
    if (count == 0) return {};
    const Choice choice = choose(count, [keep, count] LACUT_BODY(Index tile) {
      std::uint32_t bits = 0;
      for (Index i = 0; i < kTile && tile * kTile + i < count; ++i) {
        bits |= std::uint32_t{keep(tile * kTile + i)} << i;
      }
      return bits;
    });
    Array<T> items(device_, choice.before.read_last());
    if (items.empty()) return items;
    for_each(count, [item, place = choice.view(), out = items.view()] LACUT_BODY(Index i) {
      if (place.holds(i)) out[place[i]] = item(i);
    });
    return items;
  }

  /// Where a second array would raise the peak, it goes through a buffer, a part at a time.
  template <class T, class Body>
  void rewrite(Array<T>& array, const Body& body) {
    constexpr std::size_t kFewestBytesForParts = 1 << 20;
    constexpr Index kParts = 4;
    const Index count = array.size();
    const bool fits = sizeof(T) * count < std::max(device_.idle_bytes(), kFewestBytesForParts);
    const Index part = fits ? count : count / kParts + 1;
    Index kept = 0;
    for (Index first = 0; first < count; first += part) {
      const T* item = array.data() + first;
      Array<T> rewritten = collect<T>(std::min(part, count - first),
                                      [body, item] LACUT_BODY(Index i) { return body(item[i]); });
      if (fits) {
        array = std::move(rewritten);
        return;
      }
      if (rewritten.empty()) continue;
      device_.copy(array.data() + kept, rewritten.data(), sizeof(T) * rewritten.size(),
                   Transfer::Within);
      kept += rewritten.size();
    }
    array.shrink(kept);
  }

  /// The items 0 … count − 1 in the order of key_of(item), which has `bits` bits. Ties keep the
  /// order of `earlier`, or else of the items.
  template <class Word, class KeyOf>
  Keyed<Word> sort_by_key(Index count, int bits, const KeyOf& key_of, Array<Index> earlier = {}) {
    const bool is_reordered = !earlier.empty();
    Keyed<Word> items{{device_, count},
                      is_reordered ? std::move(earlier) : Array<Index>(device_, count)};
    if (count == 0) return items;
    for_each(count, [key_of, is_reordered, key = items.keys.view(),
                     order = items.order.view()] LACUT_BODY(Index i) {
      if (!is_reordered) order[i] = i;
      key[i] = key_of(order[i]);
    });
    Keyed<Word> spare{{device_, count}, {device_, count}};
    System::sort(device_, items, spare, bits);
    return items;
  }

  /// Packs as many indices of the key into a word as fit, and sorts by the last of them first.
  template <class T, class Generator>
  Array<T> sort_by_row(Index count, Index bound, const Generator& item) {
    const int bits = bits_for(bound);
    Array<Index> order;
    for (int end = static_cast<int>(T{}.sort_key().size()); end > 0;) {
      const int begin = std::max(0, end - std::numeric_limits<std::uint64_t>::digits / bits);
      const auto packed = [item, bits, begin, end] LACUT_BODY(Index i) {
        std::uint64_t word = 0;
        int place = 0;
        for (const Index index : item(i).sort_key()) {
          if (begin <= place && place < end) word = word << bits | static_cast<unsigned>(index);
          ++place;
        }
        return word;
      };
      order =
          sort_by_key<std::uint64_t>(count, bits * (end - begin), packed, std::move(order)).order;
      end = begin;
    }
    return tabulate<T>(*this, count,
                       [item, at = order.view()] LACUT_BODY(Index i) { return item(at[i]); });
  }

 private:
  Device& device_;
  Counters counters_;
};

}  // namespace lacut::la::cuda
