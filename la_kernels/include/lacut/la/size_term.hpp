// The costs A − Σ γ s sᵀ, whose second part is never formed: it adds −Σ γ s (Kᵀ s)ᵀ to A K.
#pragma once

#include "lacut/la/matrix.hpp"

namespace lacut::la {

/// Of a node or a cluster, in the term that repels and in the one that attracts.
struct Sizes {
  std::int64_t first = 0;
  std::int64_t second = 0;

  LACUT_PORTABLE Sizes operator+(Sizes other) const {
    return {first + other.first, second + other.second};
  }
  LACUT_PORTABLE Sizes operator-(Sizes other) const {
    return {first - other.first, second - other.second};
  }
};

/// The first is at least 0, and the second at most 0.
struct Gammas {
  double first = 0;
  double second = 0;

  /// What two disjoint sets of nodes repel each other by.
  LACUT_PORTABLE double between(Sizes one, Sizes other) const {
    return first * static_cast<double>(one.first) * static_cast<double>(other.first) +
           second * static_cast<double>(one.second) * static_cast<double>(other.second);
  }
};

/// Turns the stored entries of A K into what they would be under the whole costs.
struct SizeTerm {
  Gammas gammas{};
  const Sizes* of_node = nullptr;  ///< null if there is no term
  const Sizes* of_cluster = nullptr;
  /// If these are given, a node is only drawn to the clusters in its own region.
  const Index* region_of_node = nullptr;
  const Index* region_of_cluster = nullptr;
  double bonus = 0;  ///< for any cluster but the node's own

  LACUT_PORTABLE double hold(Index node, Index own_cluster, double link) const {
    return link - gammas.between(of_node[node], of_cluster[own_cluster] - of_node[node]);
  }

  /// It is 0 where it is known not to reach `to_beat`, without a look at the cluster.
  LACUT_PORTABLE double pull(Index node, Index cluster, double link, double to_beat) const {
    if (link == 0 || (gammas.second == 0 && link + bonus < to_beat)) return 0;
    if (region_of_node != nullptr && region_of_node[node] != region_of_cluster[cluster]) return 0;
    return link - gammas.between(of_node[node], of_cluster[cluster]) + bonus;
  }
};

}  // namespace lacut::la
