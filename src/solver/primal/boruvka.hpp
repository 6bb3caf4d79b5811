// Borůvka's rounds on A⁺, kept as a tree of components whose depth is at most log |V|. The edges
// that its vertices chose are the maximum spanning forest.
#pragma once

#include "solver/primal/matching.hpp"

namespace lacut::solver {

/// A node, or a component that some round formed, with the strongest edge that leaves it.
struct Vertex {
  Rank rank;
  Index u;       ///< the edge's smaller node; the rank tells the other
  Index parent;  ///< kNone if no edge leaves it
};

/// Layer by layer: first the nodes, then the components of each round.
struct BoruvkaTree {
  Array<Vertex> vertices;
  Array<Index> twins;               ///< the vertex that chose the same edge, or else itself
  std::vector<Index> layer_starts;  ///< and the end of the last

  Index top_start() const { return layer_starts[layer_starts.size() - 2]; }
  Index size() const { return layer_starts.back(); }
  Index top_size() const { return size() - top_start(); }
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
  const Index* partner = partners.data();
  const Index count = partners.size();
  const Index start = tree.top_start();
  Array<Index> numbers(executor.memory(), count);
  Index* number = numbers.data();
  Index* twin = tree.twins.data() + start;
  // The choices lead to one mutual pair in each component, whose first vertex becomes the root.
  Array<Index> set_parents = la::tabulate<Index>(executor, count, [=] LACUT_PORTABLE(Index x) {
    const Index y = partner[x];
    const bool is_mutual = partner[y] == x;
    const bool is_root = la::all_of(is_mutual, x < y);
    number[x] = int{is_root};
    twin[x] = start + la::select(is_mutual, y, x);
    return la::select(is_root, x, y);
  });
  const DisjointSets sets{set_parents.data()};
  const Index next_start = tree.size();
  tree.layer_starts.push_back(next_start + executor.exclusive_scan(numbers));

  Vertex* layer = tree.vertices.data() + start;
  return la::tabulate<Index>(executor, count, [=] LACUT_PORTABLE(Index x) {
    const Index above = number[sets.find(x)];
    layer[x].parent = la::select(partner[x] != x, next_start + above, kNone);
    return above;
  });
}

/// The first round is the row-wise arg-max of A⁺. Returns the edges between its components.
template <class Executor>
Array<Link> first_round(Executor& executor, const Matrix& a, const ForestRule& rule,
                        BoruvkaTree& tree) {
  const Chooser chooser{lowest_rank(1), rule.seed, rule.blur};
  Vertex* vertex = tree.vertices.data();
  const auto choose = [=] LACUT_PORTABLE(Index u, Rank rank) {
    const Index v = chooser.neighbour(u, rank);
    vertex[u] = {rank, std::min(u, v), kNone};
    return v;
  };
  const Array<Index> joined =
      add_layer(executor, choose_in_rows(executor, a, chooser, choose), tree);

  const Index* above = joined.data();
  return executor.template collect_entries<Link>(
      a, a.entries() / 2, IsUpperAttractive{},
      [=] LACUT_PORTABLE(const Entry& e, Sink<Link>& sink) {
        const Index x = above[e.row];
        const Index y = above[e.column];
        sink.push_if(x != y, {std::bit_cast<Link::Halves>(chooser.rank(e)), e.row, x, y});
      });
}

/// The low bits of a word that can number the links, with all of them set for none.
inline Rank link_bits(const Array<Link>& links) {
  return (Rank{1} << std::bit_width(static_cast<unsigned>(links.size()))) - 1;
}

/// The strongest link at each vertex of the top layer, in the low bits of a word. The others hold
/// the start of its rank, so that few comparisons have to fetch the link.
template <class Executor>
Array<Rank> strongest_links(Executor& executor, const Array<Link>& links, Index vertices) {
  const Rank low_bits = link_bits(links);
  Array<Rank> strongest = la::filled(executor, vertices, low_bits);
  Rank* best = strongest.data();
  const Link* link = links.data();
  executor.for_each(links.size(), [=] LACUT_PORTABLE(Index i) {
    const auto beats = [=](Rank one, Rank other) {
      if ((one ^ other) > low_bits) return one > other;
      return link[i].beats(link[other & low_bits]);
    };
    const Rank tagged = (link[i].rank() & ~low_bits) | i;
    la::atomic_keep_best(best + link[i].x, tagged, beats);
    la::atomic_keep_best(best + link[i].y, tagged, beats);
  });
  return strongest;
}

template <class Executor>
void next_round(Executor& executor, Array<Link>& links, BoruvkaTree& tree) {
  const Array<Rank> strongest = strongest_links(executor, links, tree.top_size());
  const Rank* best = strongest.data();
  const Rank low_bits = link_bits(links);
  const Link* link = links.data();
  Vertex* layer = tree.vertices.data() + tree.top_start();
  const Array<Index> partners =
      la::tabulate<Index>(executor, tree.top_size(), [=] LACUT_PORTABLE(Index x) {
        const auto chosen = static_cast<Index>(best[x] & low_bits);
        if (chosen == low_bits) return x;
        layer[x] = {link[chosen].rank(), link[chosen].u, kNone};
        return link[chosen].x ^ link[chosen].y ^ x;
      });
  const Array<Index> joined = add_layer(executor, partners, tree);

  const Index* above = joined.data();
  executor.rewrite(links, [=] LACUT_PORTABLE(const Link& old, Sink<Link>& sink) {
    const Index x = above[old.x];
    const Index y = above[old.y];
    sink.push_if(x != y, {old.rank_halves, old.u, x, y});
  });
}

template <class Executor>
BoruvkaTree boruvka(Executor& executor, const Matrix& a, const ForestRule& rule) {
  const Index most = la::checked_index(std::int64_t{2} * a.rows());
  BoruvkaTree tree{{executor.memory(), most}, {executor.memory(), most}, {0, a.rows()}};
  Array<Link> links = first_round(executor, a, rule, tree);
  while (tree.top_size() > 0 && !rule.stop.cuts_short(a)) next_round(executor, links, tree);
  return tree;
}

}  // namespace lacut::solver
