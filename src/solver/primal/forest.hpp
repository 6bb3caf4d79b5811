// The maximum spanning forest without conflicts.
//
// Borůvka's rounds form a tree of components whose depth is at most log |V|. The weakest edge on a
// forest path is the weakest of those chosen on the way up that tree from both its ends (King's
// lemma), so each repulsive edge finds its culprit in a few steps, and all of them in parallel.
#pragma once

#include "solver/primal/matching.hpp"

namespace lacut::solver {

struct RankedEdge {
  Rank rank;
  Index u;  ///< the smaller node
  Index v;

  /// A strict order: equal ranks imply equal u + v.
  LACUT_PORTABLE bool beats(const RankedEdge& other) const {
    return rank != other.rank ? rank > other.rank : u > other.u;
  }
};

/// A node, or a component that some round formed.
struct Vertex {
  RankedEdge chosen;  ///< the strongest edge that leaves it
  Index parent;       ///< kNone if there is no such edge
  Index owner;        ///< of two vertices that chose the same edge, the first stands for it
};

/// Layer by layer: first the nodes, then the components of each round.
struct BoruvkaTree {
  Array<Vertex> vertices;
  std::vector<Index> layer_starts;  ///< and the end of the last

  Index top_start() const { return layer_starts[layer_starts.size() - 2]; }
  Index size() const { return layer_starts.back(); }
};

/// An attractive edge between two vertices of the top layer, which are counted from its start.
struct LiveEdge {
  RankedEdge edge;
  Index from;
  Index to;
};

/// Joins each vertex x of the top layer to partners[x], unless that is x, in a new layer.
template <class Executor>
void add_layer(Executor& executor, const Array<Index>& partners, BoruvkaTree& tree) {
  const Index* partner = partners.data();
  const Index count = partners.size();
  Array<Index> set_parents = la::sequence(executor, count);
  const DisjointSets sets{set_parents.data()};
  executor.for_each(count, [=] LACUT_PORTABLE(Index x) { sets.unite(x, partner[x]); });
  Array<Index> numbers = la::tabulate<Index>(executor, count, [=] LACUT_PORTABLE(Index x) {
    return int{partner[x] != x} & int{sets.parent[x] == x};
  });
  const Index start = tree.top_start();
  const Index next_start = tree.size();
  tree.layer_starts.push_back(next_start + executor.exclusive_scan(numbers));

  const Index* number = numbers.data();
  Vertex* layer = tree.vertices.data() + start;
  executor.for_each(count, [=] LACUT_PORTABLE(Index x) {
    layer[x].parent = partner[x] != x ? next_start + number[sets.find(x)] : kNone;
    layer[x].owner = start + (partner[partner[x]] == x ? std::min(x, partner[x]) : x);
  });
}

/// The first round is the row-wise arg-max of A⁺. Returns the edges between its components.
template <class Executor>
Array<LiveEdge> first_round(Executor& executor, const Matrix& matrix, const ForestRule& rule,
                            BoruvkaTree& tree) {
  const MatrixView a = matrix.view();
  const Chooser chooser{a, lowest_rank(1), rule.seed, rule.blur};
  Vertex* vertex = tree.vertices.data();
  add_layer(executor,
            la::tabulate<Index>(executor, matrix.row_range(),
                                [=] LACUT_PORTABLE(Index u) {
                                  const Rank rank = chooser.best_rank(u, AnyNode{});
                                  const Index v = chooser.neighbour(u, rank);
                                  vertex[u].chosen = {rank, std::min(u, v), std::max(u, v)};
                                  return v;
                                }),
            tree);

  const Index nodes = matrix.rows();
  const Array<Index> components = la::tabulate<Index>(
      executor, nodes, [=] LACUT_PORTABLE(Index u) { return vertex[u].parent - nodes; });
  const Index* component = components.data();
  return executor.template collect<LiveEdge>(
      matrix.row_range(), matrix.entries() / 2, [=] LACUT_PORTABLE(Index u, Sink<LiveEdge> & sink) {
        const Index from = component[u];
        if (from < 0) return;
        for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
          const Index v = a.columns[e];
          if (la::all_of(a.values[e] > 0, u < v, component[v] != from)) {
            sink.push(
                {{edge_rank(u, v, a.values[e], rule.seed, rule.blur), u, v}, from, component[v]});
          }
        }
      });
}

template <class Executor>
Array<LiveEdge> next_round(Executor& executor, const Array<LiveEdge>& edges, BoruvkaTree& tree) {
  const LiveEdge* live = edges.data();
  const Index count = tree.size() - tree.top_start();
  Array<Index> best_edges = la::filled(executor, count, kNone);
  Index* best = best_edges.data();
  executor.for_each(edges.size(), [=] LACUT_PORTABLE(Index i) {
    const auto beats = [=](Index one, Index other) {
      return other == kNone || live[one].edge.beats(live[other].edge);
    };
    la::atomic_keep_best(best + live[i].from, i, beats);
    la::atomic_keep_best(best + live[i].to, i, beats);
  });

  Vertex* layer = tree.vertices.data() + tree.top_start();
  add_layer(executor,
            la::tabulate<Index>(executor, count,
                                [=] LACUT_PORTABLE(Index x) {
                                  if (best[x] == kNone) return x;
                                  layer[x].chosen = live[best[x]].edge;
                                  return live[best[x]].from ^ live[best[x]].to ^ x;
                                }),
            tree);

  const Index start = tree.top_start();
  return executor.template collect<LiveEdge>(
      edges.size(), edges.size(), [=] LACUT_PORTABLE(Index i, Sink<LiveEdge> & sink) {
        const Index from = layer[live[i].from].parent - start;
        const Index to = layer[live[i].to].parent - start;
        sink.push_if(from != to, {live[i].edge, from, to});
      });
}

template <class Executor>
BoruvkaTree boruvka(Executor& executor, const Matrix& a, const ForestRule& rule) {
  BoruvkaTree tree{Array<Vertex>(executor.memory(), la::checked_index(std::int64_t{2} * a.rows())),
                   {0, a.rows()}};
  Array<LiveEdge> live = first_round(executor, a, rule, tree);
  while (tree.size() > tree.top_start()) live = next_round(executor, live, tree);
  return tree;
}

/// For each vertex, the top of its tree.
template <class Executor>
Array<Index> roots_of(Executor& executor, const BoruvkaTree& tree) {
  Array<Index> roots(executor.memory(), tree.size());
  Index* root = roots.data();
  const Vertex* vertex = tree.vertices.data();
  for (std::size_t layer = tree.layer_starts.size() - 1; layer > 0; --layer) {
    const Index start = tree.layer_starts[layer - 1];
    executor.for_each(tree.layer_starts[layer] - start, [=] LACUT_PORTABLE(Index i) {
      const Index parent = vertex[start + i].parent;
      root[start + i] = parent == kNone ? start + i : root[parent];
    });
  }
  return roots;
}

/// The owner of the weakest edge between two nodes of one tree.
LACUT_PORTABLE inline Index weakest_between(const Vertex* vertex, Index x, Index y) {
  Index weakest = x;
  for (; x != y; x = vertex[x].parent, y = vertex[y].parent) {
    const Index weaker = la::select(vertex[x].chosen.beats(vertex[y].chosen), y, x);
    weakest = la::select(vertex[weakest].chosen.beats(vertex[weaker].chosen), weaker, weakest);
  }
  return vertex[weakest].owner;
}

template <class Executor>
Partition forest(Executor& executor, const Matrix& matrix, const ForestRule& rule) {
  const MatrixView a = matrix.view();
  const BoruvkaTree tree = boruvka(executor, matrix, rule);
  const Vertex* vertex = tree.vertices.data();
  const Array<Index> roots = roots_of(executor, tree);
  const Index* root = roots.data();

  const Array<la::Position> conflicts = executor.template collect<la::Position>(
      matrix.row_range(), matrix.entries() / 2,
      [=] LACUT_PORTABLE(Index u, Sink<la::Position> & sink) {
        const Index own_root = root[u];
        if (own_root == u) return;
        for (Index e = a.begin(u), end = a.end(u); e < end; ++e) {
          const Index v = a.columns[e];
          sink.push_if(la::all_of(a.values[e] < 0, u < v, root[v] == own_root), {u, v});
        }
      });
  const la::Position* conflict = conflicts.data();
  Array<std::uint8_t> removed_flags = la::filled<std::uint8_t>(executor, tree.size(), 0);
  std::uint8_t* removed = removed_flags.data();
  executor.for_each(conflicts.size(), [=] LACUT_PORTABLE(Index i) {
    const Index culprit = weakest_between(vertex, conflict[i].row, conflict[i].column);
    la::atomic_store<std::uint8_t>(removed + culprit, 1);
  });

  return components(
      executor, matrix.rows(), tree.size(), [=] LACUT_PORTABLE(Index x, DisjointSets sets) {
        if (la::all_of(vertex[x].parent != kNone, vertex[x].owner == x, removed[x] == 0)) {
          sets.unite(vertex[x].chosen.u, vertex[x].chosen.v);
        }
      });
}

}  // namespace lacut::solver
