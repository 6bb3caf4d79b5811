// Borůvka's rounds on A⁺, kept as a tree of components whose depth is at most log |V|. The edges
// that its vertices chose are the maximum spanning forest.
#pragma once

#include "solver/steps/matching.hpp"

namespace lacut::solver {

/// A node, or a component that some round formed, with the strongest edge that leaves it.
struct Vertex {
  Rank rank;
  Index u;       ///< the edge's smaller node; the rank tells the other
  Index parent;  ///< kNone if no edge leaves it
};

/// Layer by layer: first the nodes, then the components of each round. Those of the top layer chose
/// no edge, and are not stored.
struct BoruvkaTree {
  Array<Vertex> vertices;
  Array<Index> twins;               ///< the vertex that chose the same edge, or else itself
  std::vector<Index> layer_starts;  ///< and the end of the last

  Index top_start() const { return layer_starts[layer_starts.size() - 2]; }
  Index size() const { return layer_starts.back(); }
  Index top_size() const { return size() - top_start(); }
  View<Vertex> top_layer() { return {vertices.data() + top_start()}; }
};

/// An edge between the vertices x and y of the top layer, counted from its start.
struct Link {
  using Halves = std::array<std::uint32_t, 2>;

  Halves rank_halves;  ///< a whole Rank would pad the largest array of a solve by a fifth
  Index u;
  Index x;
  Index y;

  LACUT_PORTABLE Rank rank() const { return std::bit_cast<Rank>(rank_halves); }

  /// A strict order: equal ranks imply equal u + v.
  LACUT_PORTABLE bool beats(const Link& other) const {
    return rank() != other.rank() ? rank() > other.rank() : u > other.u;
  }
};

/// Joins each vertex x of the top layer to partners[x], unless that is x, in a new layer. Returns
/// where in that layer each of them is.
template <class Executor>
Array<Index> add_layer(Executor& executor, const Array<Index>& partners, BoruvkaTree& tree) {
  const View<const Index> partner = partners.view();
  const Index start = tree.top_start();
  const Index next_start = tree.size();
  Array<Index> parents(executor.memory(), partners.size());
  const DisjointSets sets{parents.data()};
  // The choices lead to one mutual pair in each component, whose first vertex becomes the root.
  const Array<Index> numbers =
      executor.starts_of(partners.size(), [=, twin = tree.twins.view()] LACUT_BODY(Index x) {
        const Index y = partner[x];
        const bool is_mutual = partner[y] == x;
        const bool is_root = la::all_of(is_mutual, x < y);
        twin[start + x] = start + la::select(is_mutual, y, x);
        sets.parent[x] = la::select(is_root, x, y);
        return int{is_root};
      });
  tree.layer_starts.push_back(next_start + numbers.read_last());
  return la::tabulate<Index>(
      executor, partners.size(),
      [=, number = numbers.view(), vertex = tree.vertices.view()] LACUT_BODY(Index x) {
        const Index above = number[sets.find(x)];
        vertex[start + x].parent = la::select(partner[x] != x, next_start + above, kNone);
        return above;
      });
}

/// The first round is the row-wise arg-max of A⁺. Returns the edges between its components.
template <class Executor>
Array<Link> first_round(Executor& executor, const Matrix& a, Chooser chooser, BoruvkaTree& tree) {
  Array<Index> partners(executor.memory(), a.rows());
  executor.max_in_rows(
      a, [chooser] LACUT_BODY(const Entry& e) { return chooser.rank(e); },
      [chooser, partner = partners.view(), vertex = tree.vertices.view()] LACUT_BODY(Index u,
                                                                                     Rank best) {
        const Index v = chooser.neighbour(u, best);
        partner[u] = v;
        vertex[u] = {best, std::min(u, v), kNone};
      });
  partners = add_layer(executor, partners, tree);
  return executor.template collect_entries<Link>(
      a, a.entries() / 2, IsUpperAttractive{},
      [chooser, above = partners.view()] LACUT_BODY(const Entry& e) {
        const Link link{std::bit_cast<Link::Halves>(chooser.rank(e)), e.row, above[e.row],
                        above[e.column]};
        return keep_if(link.x != link.y, link);
      });
}

/// A link's number in the low bits of a word, under the leading bits of its rank. One atomic
/// operation can then replace a vertex's choice, and two links only have to be fetched and compared
/// when their leading bits are equal.
struct LinkTags {
  Rank number_bits;  ///< with all of them set, a tag stands for no link
  View<const Link> link;

  explicit LinkTags(const Array<Link>& links)
      : number_bits((Rank{1} << std::bit_width(static_cast<unsigned>(links.size()))) - 1),
        link(links.view()) {}

  LACUT_PORTABLE Rank none() const { return number_bits; }
  LACUT_PORTABLE Rank tag_of(Index number) const {
    return (link[number].rank() & ~number_bits) | number;
  }
  LACUT_PORTABLE const Link& link_of(Rank tag) const {
    return link[static_cast<Index>(tag & number_bits)];
  }

  LACUT_PORTABLE bool beats(Rank one, Rank other) const {
    const bool differ_in_leading_bits = (one ^ other) > number_bits;
    return differ_in_leading_bits ? one > other : link_of(one).beats(link_of(other));
  }
};

/// The tag of the strongest link at each of so many vertices.
template <class Executor>
Array<Rank> strongest_links(Executor& executor, const Array<Link>& links, Index vertices) {
  const LinkTags tags(links);
  Array<Rank> strongest = la::filled(executor, vertices, tags.none());
  executor.for_each(links.size(), [tags, best = strongest.view()] LACUT_BODY(Index i) {
    const auto beats = [&](Rank one, Rank other) { return tags.beats(one, other); };
    const Rank tag = tags.tag_of(i);
    la::atomic_keep_best(&best[tags.link[i].x], tag, beats);
    la::atomic_keep_best(&best[tags.link[i].y], tag, beats);
  });
  return strongest;
}

template <class Executor>
void next_round(Executor& executor, Array<Link>& links, BoruvkaTree& tree) {
  const Array<Rank> strongest = strongest_links(executor, links, tree.top_size());
  const LinkTags tags(links);
  const auto choose = [tags, best = strongest.view(),
                       layer = tree.top_layer()] LACUT_BODY(Index x) {
    if (best[x] == tags.none()) return x;
    const Link& chosen = tags.link_of(best[x]);
    layer[x] = {chosen.rank(), chosen.u, kNone};
    return la::select(chosen.x == x, chosen.y, chosen.x);
  };
  const Array<Index> joined =
      add_layer(executor, la::tabulate<Index>(executor, tree.top_size(), choose), tree);
  executor.rewrite(links, [above = joined.view()] LACUT_BODY(const Link& old) {
    const Link link{old.rank_halves, old.u, above[old.x], above[old.y]};
    return keep_if(link.x != link.y, link);
  });
}

/// If it is stopped, the tree only spans a part of the forest.
template <class Executor>
BoruvkaTree boruvka(Executor& executor, const Matrix& a, const Ranking& ranking, const Stop& stop) {
  const Index most = la::checked_index(std::int64_t{2} * a.rows());
  BoruvkaTree tree{{executor.memory(), most}, {executor.memory(), most}, {0, a.rows()}};
  Array<Link> links = first_round(executor, a, Chooser(0, ranking), tree);
  while (!links.empty() && !stop.cuts_short(a)) next_round(executor, links, tree);
  return tree;
}

}  // namespace lacut::solver
