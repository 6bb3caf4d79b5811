// Walks between given pairs of rows, in the graph of a matrix S.
//
// A walk of h hops from i to j leaves i for ⌈h / 2⌉ entries of S and j for the others, and the two
// halves meet. So their number is entry (i, j) of S Sᵀ, S² Sᵀ or S² S²ᵀ over (plus, times), which
// for a symmetric S is Sʰ. Each back end provides:
//
//   widest_entries(executor, a, most, seed)
//       S: the `most` widest positive entries of each row of A
//   Products::count_walks(s, mask, hops)
//       that product, at the positions of the mask
//   list_walks(executor, s, mask, slots, hops)
//       each position's walks that repeat no node, in any order; empty ones fill its other slots
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "lacut/la/hash.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la {

using Width = std::uint32_t;
using WidthMatrix = Csr<Width>;

/// |value| to 12 significant bits, and then a hash that settles most ties. Columns settle the rest.
LACUT_PORTABLE inline Width width_of(const Entry& e, std::uint32_t seed) {
  constexpr unsigned kHashBits = 12;
  const auto magnitude = std::bit_cast<Width>(static_cast<float>(std::fabs(e.value)));
  const Width hash = pair_hash(e.row, e.column, seed) >> (32 - kHashBits);
  return std::max<Width>((magnitude >> kHashBits << kHashBits) | hash, 1);
}

struct MaskEntry {
  Index row;
  Index column;
  Width width;
};

struct HopRange {
  int fewest;  ///< 2 or more
  int most;    ///< 4 or less
};

struct Walk {
  Width width = 0;  ///< of its narrowest entry; 0 for an empty walk
  Index first = kNone;
  Index after_first = kNone;  ///< only with 3 or 4 hops
  Index middle = kNone;
  Index before_last = kNone;  ///< only with 4 hops
  Index last = kNone;

  LACUT_PORTABLE int hops() const {
    return 2 + int{after_first != kNone} + int{before_last != kNone};
  }
};

/// Orders the walks of one position. Its mask entry closes each to a cycle, and caps its width. The
/// wider cycle has the larger key, then the shorter one, and a hash settles the rest.
using WalkKey = std::uint64_t;

inline constexpr unsigned kWalkHashBits = 31;
inline constexpr unsigned kWalkWidthShift = kWalkHashBits + 2;

/// No walk of this width has a larger key.
LACUT_PORTABLE inline WalkKey most_key(Width width, Width cap) {
  return ((WalkKey{std::min(width, cap)} + 1) << kWalkWidthShift) - 1;
}

LACUT_PORTABLE inline WalkKey key_of(const Walk& walk, Width cap) {
  const std::uint32_t of_left = pair_hash(walk.after_first, 0, pair_hash(walk.middle, 0, cap));
  const std::uint32_t hash = pair_hash(walk.before_last, 0, of_left) >> (32 - kWalkHashBits);
  return most_key(walk.width, cap) - (static_cast<WalkKey>(walk.hops() - 2) << kWalkHashBits) -
         hash;
}

/// Where the walks of each position go.
struct WalkSlots {
  Array<Index> starts;
  /// Whether a position may have more walks than slots. It then keeps those whose key exceeds that
  /// of the first that does not fit.
  bool are_scarce;
};

}  // namespace lacut::la
