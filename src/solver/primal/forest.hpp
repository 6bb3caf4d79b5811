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
  Array<Index> top_of;  ///< each node's vertex in the top layer, from its start; negative if none

  Index top_start() const { return layer_starts[layer_starts.size() - 2]; }
  Index size() const { return layer_starts.back(); }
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
  Index* top_of = tree.top_of.data();
  executor.for_each(tree.top_of.size(), [=] LACUT_PORTABLE(Index u) {
    if (top_of[u] >= 0) top_of[u] = layer[top_of[u]].parent - next_start;
  });
}

/// The first round is the row-wise arg-max of A⁺. Returns the edges between its components.
template <class Executor>
Array<RankedEdge> first_round(Executor& executor, const Matrix& matrix, const ForestRule& rule,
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

  const Index* top_of = tree.top_of.data();
  return executor.template collect<RankedEdge>(
      matrix.row_range(), matrix.entries() / 2,
      [=] LACUT_PORTABLE(Index u, Sink<RankedEdge> & sink) {
        const Index own = top_of[u];
        if (own < 0) return;
        const auto leaves = [&](Index e) {
          return la::all_of(a.values[e] > 0, u < a.columns[e], top_of[a.columns[e]] != own);
        };
        la::for_each_where(a.begin(u), a.end(u), leaves, [&](Index e) {
          const Index v = a.columns[e];
          sink.push({edge_rank(u, v, a.values[e], chooser.seed, chooser.blur), u, v});
        });
      });
}

template <class Executor>
Array<RankedEdge> next_round(Executor& executor, const Array<RankedEdge>& edges,
                             BoruvkaTree& tree) {
  const RankedEdge* edge = edges.data();
  const Index* top_of = tree.top_of.data();
  const Index count = tree.size() - tree.top_start();
  Array<Index> best_edges = la::filled(executor, count, kNone);
  Index* best = best_edges.data();
  executor.for_each(edges.size(), [=] LACUT_PORTABLE(Index i) {
    const auto beats = [=](Index one, Index other) {
      return other == kNone || edge[one].beats(edge[other]);
    };
    la::atomic_keep_best(best + top_of[edge[i].u], i, beats);
    la::atomic_keep_best(best + top_of[edge[i].v], i, beats);
  });

  Vertex* layer = tree.vertices.data() + tree.top_start();
  const Array<Index> partners = la::tabulate<Index>(executor, count, [=] LACUT_PORTABLE(Index x) {
    if (best[x] == kNone) return x;
    const RankedEdge chosen = layer[x].chosen = edge[best[x]];
    return top_of[chosen.u] == x ? top_of[chosen.v] : top_of[chosen.u];
  });
  add_layer(executor, partners, tree);

  return executor.template collect<RankedEdge>(
      edges.size(), edges.size(), [=] LACUT_PORTABLE(Index i, Sink<RankedEdge> & sink) {
        sink.push_if(top_of[edge[i].u] != top_of[edge[i].v], edge[i]);
      });
}

template <class Executor>
BoruvkaTree boruvka(Executor& executor, const Matrix& a, const ForestRule& rule) {
  BoruvkaTree tree{Array<Vertex>(executor.memory(), la::checked_index(std::int64_t{2} * a.rows())),
                   {0, a.rows()},
                   la::sequence(executor, a.rows())};
  Array<RankedEdge> between = first_round(executor, a, rule, tree);
  while (tree.size() > tree.top_start() && !rule.stop.cuts_short(a)) {
    between = next_round(executor, between, tree);
  }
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
  Rank least = vertex[x].chosen.rank;
  const auto consider = [&](Index other) {
    const RankedEdge& edge = vertex[other].chosen;
    // Different edges almost never have equal ranks, so only that case takes a branch.
    if (la::all_of(edge.rank == least, edge.u < vertex[weakest].chosen.u)) weakest = other;
    weakest = la::select(edge.rank < least, other, weakest);
    least = std::min(least, edge.rank);
  };
  for (; x != y; x = vertex[x].parent, y = vertex[y].parent) {
    consider(x);
    consider(y);
  }
  return vertex[weakest].owner;
}

template <class Executor>
Partition forest(Executor& executor, const Matrix& matrix, const ForestRule& rule) {
  const MatrixView a = matrix.view();
  const BoruvkaTree tree = boruvka(executor, matrix, rule);
  if (rule.stop.cuts_short(matrix)) return {la::sequence(executor, matrix.rows()), matrix.rows()};
  const Vertex* vertex = tree.vertices.data();
  const Array<Index> roots = roots_of(executor, tree);
  const Index* root = roots.data();

  const Array<la::Position> conflicts = executor.template collect<la::Position>(
      matrix.row_range(), matrix.entries() / 2,
      [=] LACUT_PORTABLE(Index u, Sink<la::Position> & sink) {
        const Index own_root = root[u];
        if (own_root == u) return;
        const auto is_conflict = [&](Index e) {
          return la::all_of(a.values[e] < 0, u < a.columns[e], root[a.columns[e]] == own_root);
        };
        la::for_each_where(a.begin(u), a.end(u), is_conflict, [&](Index e) {
          sink.push({u, a.columns[e]});
        });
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
