// Shortest paths between many pairs of nodes at once, by breadth-first search as a masked product.
//
// Each pair has two rows in the frontier F, one for each of its ends. In each hop the row with the
// fewer products grows, or on a tie the first: F′⟨¬visited⟩ = F A over (plus, times), where A has
// sorted rows and no negative entry, and its stored zeros lead nowhere. The search ends
//
//   - with a path, if F′ holds a node that the other row has visited. The path runs through the
//     frontier's best `crossing` that has an entry of A to such a node. From there to either end it
//     takes the largest entry that leads one hop back.
//   - without one, if the row has no products, or after `most_hops` hops.
//
// Otherwise the nodes of F′ that the pair's Corridor admits are the row's next frontier. The work
// is the number of scalar products, but for those of nodes that rank below the path's crossing,
// which a fused kernel skips. All of this is independent of any order, so back ends agree exactly.
#pragma once

#include <functional>

#include "lacut/la/hash.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::la {

/// What a clustering tells a search. A path between two clusters must reach an exit of each: a node
/// with an edge to another cluster.
struct Regions {
  const Index* cluster = nullptr;  ///< null if there is no clustering, and a path may go anywhere
  const std::uint8_t* hops_to_exit = nullptr;  ///< never more than the true number
  bool confine = false;  ///< whether a path must stay within the clusters of its ends
};

enum class Admission : std::uint8_t { Admitted, TooFarForNow, Never };

/// Where the search from one end of a pair may go.
struct Corridor {
  Regions regions;
  Index own_cluster = 0;
  Index other_cluster = 0;
  Index hops_for_exit = kMaxIndex;  ///< in which the search must have reached an exit

  LACUT_PORTABLE Corridor(const Regions& all, Index start, Index goal, Index most_hops)
      : regions(all) {
    if (regions.cluster == nullptr) return;
    own_cluster = regions.cluster[start];
    other_cluster = regions.cluster[goal];
    if (own_cluster != other_cluster) hops_for_exit = most_hops - 1 - regions.hops_to_exit[goal];
  }

  LACUT_PORTABLE Admission admission(Index node, Index hops) const {
    if (regions.cluster == nullptr) return Admission::Admitted;
    if (regions.cluster[node] == own_cluster) {
      return hops + regions.hops_to_exit[node] > hops_for_exit ? Admission::TooFarForNow
                                                               : Admission::Admitted;
    }
    return regions.confine && regions.cluster[node] != other_cluster ? Admission::Never
                                                                     : Admission::Admitted;
  }
};

/// A node that a path might take next. The heaviest wins, and a hash settles ties, in another way
/// for each pair so that their paths spread.
struct Waypoint {
  double weight = 0;
  std::uint32_t hash = 0;
  Index node = kNone;

  Waypoint() = default;
  LACUT_PORTABLE Waypoint(Index candidate, double its_weight, Position pair)
      : weight(its_weight),
        hash(pair_hash(candidate, pair.row, scramble(pair.column))),
        node(candidate) {}

  LACUT_PORTABLE bool operator<(const Waypoint& other) const {
    return weight != other.weight ? weight < other.weight : hash < other.hash;
  }
};

/// The rank of a frontier's node as the place where a path crosses to the other side.
LACUT_PORTABLE inline Waypoint crossing(Index node, Position pair) {
  return {node, 1, pair};
}

struct PathLimits {
  Index most_hops;
  Regions regions{};
};

/// Whether the solve is to end. A search that takes long asks now and then, and may then give no
/// paths at all.
using IsDue = std::function<bool()>;

struct Paths {
  Array<Index> starts;  ///< of each pair's nodes, of which it has none if there is no path
  Array<Index> nodes;   ///< from the pair's row to its column
  /// Whether a row ran out of products although no node had been too far, so that no longer path
  /// can be found either.
  Array<std::uint8_t> is_hopeless;
  std::int64_t work = 0;

  bool is_on_device() const { return starts.is_on_device(); }
  Paths copy_to(Memory& memory) const {
    return {starts.copy_to(memory), nodes.copy_to(memory), is_hopeless.copy_to(memory), work};
  }
};

}  // namespace lacut::la
