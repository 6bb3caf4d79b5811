// The seeded watershed, by Borůvka's rounds in which only trees without an anchor choose. Their
// strongest contact always belongs to the forest.
#pragma once

#include "solver/interfaces/image_steps.hpp"
#include "solver/steps/components.hpp"

namespace lacut::solver {

/// Between the roots of two trees.
struct Contact {
  Index u;
  Index v;
  std::uint64_t rank;
};

/// The hops from each node to an anchor, up to kDeepest.
template <class Executor>
Array<std::uint8_t> depths_of(Executor& executor, const EdgeArrays& contacts,
                              View<const std::uint8_t> is_anchor) {
  Array<std::uint8_t> depths = la::tabulate<std::uint8_t>(
      executor, contacts.nodes,
      [=] LACUT_BODY(Index v) { return is_anchor[v] != 0 ? 0 : kDeepest; });
  auto pending = la::tabulate<la::Position>(
      executor, contacts.u.size(),
      [u = contacts.u.view(), v = contacts.v.view()] LACUT_BODY(Index e) {
        return la::Position{u[e], v[e]};
      });
  for (std::uint8_t depth = 1; depth < kDeepest && !pending.empty(); ++depth) {
    executor.rewrite(pending, [depth, of = depths.data()] LACUT_BODY(la::Position ends) {
      const std::uint8_t at_row = la::atomic_load(of + ends.row);
      const std::uint8_t at_column = la::atomic_load(of + ends.column);
      const bool is_reached = std::min(at_row, at_column) < depth;
      if (is_reached && std::max(at_row, at_column) > depth)
        la::atomic_store(of + (at_row < depth ? ends.column : ends.row), depth);
      return keep_if(!is_reached, ends);
    });
  }
  return depths;
}

template <class Executor>
Array<Contact> ranked_links(Executor& executor, EdgeArrays contacts,
                            View<const std::uint8_t> is_anchor) {
  const Array<std::uint8_t> depths = depths_of(executor, contacts, is_anchor);
  return executor.template collect<Contact>(
      contacts.u.size(), [=, edges = contacts.view(), depth = depths.view()] LACUT_BODY(Index e) {
        const Entry contact = edges[e];
        return keep_if(
            la::all_of(contact.row != contact.column,
                       (is_anchor[contact.row] & is_anchor[contact.column]) == 0),
            Contact{contact.row, contact.column,
                    contact_rank(contact.value, depth[contact.row] + depth[contact.column], e)});
      });
}

/// An anchor must stay the root of its tree, which a union by the smaller node would not keep.
template <class Executor>
void grow_trees(Executor& executor, Array<Contact> links, View<const std::uint8_t> is_anchor,
                Array<Index>& parents, const Stop& stop) {
  Array<std::uint64_t> ranks = la::filled<std::uint64_t>(executor, parents.size(), 0);
  const View<std::uint64_t> strongest = ranks.view();
  const DisjointSets trees{parents.data()};
  while (!links.empty()) {
    stop.poll(links.size());
    const View<Contact> link = links.view();
    executor.for_each(links.size(), [=] LACUT_BODY(Index i) {
      if (is_anchor[link[i].u] == 0) la::atomic_max(&strongest[link[i].u], link[i].rank);
      if (is_anchor[link[i].v] == 0) la::atomic_max(&strongest[link[i].v], link[i].rank);
    });
    // If both ends chose a link, only one follows the other.
    executor.for_each(links.size(), [=] LACUT_BODY(Index i) {
      if (strongest[link[i].u] == link[i].rank) {
        trees.parent[link[i].u] = link[i].v;
      } else if (strongest[link[i].v] == link[i].rank) {
        trees.parent[link[i].v] = link[i].u;
      }
    });
    executor.rewrite(links, [=] LACUT_BODY(const Contact& old) {
      const Contact next{trees.find(old.u), trees.find(old.v), old.rank};
      for (const Index end : {next.u, next.v}) {
        if (la::atomic_load(&strongest[end]) != 0)
          la::atomic_store<std::uint64_t>(&strongest[end], 0);
      }
      return keep_if(la::all_of(next.u != next.v, (is_anchor[next.u] & is_anchor[next.v]) == 0),
                     next);
    });
  }
}

template <class Executor>
Partition flood(Executor& executor, EdgeArrays contacts, View<const std::uint8_t> is_anchor,
                const Stop& stop) {
  const Index nodes = contacts.nodes;
  Array<Contact> links = ranked_links(executor, std::move(contacts), is_anchor);
  Array<Index> parents = la::sequence(executor, nodes);
  grow_trees(executor, std::move(links), is_anchor, parents, stop);
  Array<Index> firsts = la::sequence(executor, nodes);
  const View<Index> first = firsts.view();
  Array<Index> roots = la::tabulate<Index>(
      executor, nodes, [=, trees = DisjointSets{parents.data()}] LACUT_BODY(Index v) {
        const Index root = trees.find(v);
        if (is_anchor[root] == 0) la::atomic_keep_best(&first[root], v, std::less<Index>{});
        return root;
      });
  executor.for_each(nodes,
                    [first, root = roots.view()] LACUT_BODY(Index v) { root[v] = first[root[v]]; });
  return {std::move(roots), nodes};
}

}  // namespace lacut::solver
