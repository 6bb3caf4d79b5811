// Lock-free union-find. The smallest node of a set is its root, so the result does not depend on
// which thread came first.
#pragma once

#include <algorithm>

#include "lacut/la/portable.hpp"

namespace lacut::la {

struct DisjointSets {
  Index* parent;

  LACUT_PORTABLE Index find(Index node) const {
    while (true) {
      const Index above = atomic_load(parent + node);
      const Index next = atomic_load(parent + above);
      if (next == above) return above;
      atomic_store(parent + node, next);  // path halving: any ancestor is a valid parent
      node = next;
    }
  }

  LACUT_PORTABLE void unite(Index u, Index v) const {
    for (u = find(u), v = find(v); u != v; u = find(u), v = find(v)) {
      const Index larger = std::max(u, v);
      if (compare_and_swap(parent + larger, larger, std::min(u, v)) == larger) return;
    }
  }
};

}  // namespace lacut::la
