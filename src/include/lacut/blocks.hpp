// The solver's building blocks, for trying out algorithms of your own. Each runs on the back end
// that the options name.
#pragma once

#include "lacut/matrix.hpp"
#include "lacut/solve.hpp"

namespace lacut {

struct Contraction {
  Graph graph;  ///< offdiag(Kᵀ A K): each edge once, with u < v, in ascending order
  std::vector<double> inside;  ///< the cost inside each cluster: half the diagonal
};

/// Kᵀ A K, where K sends node i to the cluster labels[i], from 0 up. Costs are summed as they are,
/// so their last bits may depend on the back end and the threads.
LACUT_API Contraction contract(const Graph& graph, std::span<const Node> labels,
                               const Options& options = {});

/// The triangles of the widest conflicted cycle through each repulsive edge, within
/// `options.tuning`'s cycle length, neighbours and budget. Corners and triangles ascend.
LACUT_API std::vector<Triangle> conflicted_cycles(const Graph& graph, const Options& options = {});

enum class Cycles {
  Widest,  ///< one through each repulsive edge
  All,     ///< the paper's Algorithm 5
};

/// The same, with a choice of the cycles. With `tuning.neighbours` and
/// `tuning.triangles_per_repulsive_edge` at 0, `All` misses none; under a budget it keeps the
/// widest.
LACUT_API std::vector<Triangle> conflicted_cycles(const Graph& graph, Cycles cycles,
                                                  const Options& options = {});

/// The masked product W⟨A⁻⟩ = (A⁺)ʰ on the pattern of A⁺, for h = `hops` from 2 to 4. Its edges are
/// the repulsive ones that attractive walks of h edges close, and their costs count those walks.
/// A⁺ is only thinned if `options.tuning.neighbours` is set.
LACUT_API Graph conflicted_walks(const Graph& graph, int hops, const Options& options = {});

/// K, as the cluster of each node, for the pairs that pick each other as their strongest free
/// neighbour, within `options.tuning`'s matching floor and handshake rounds. This block and the
/// next take no must-link edges: contract those first.
LACUT_API std::vector<Node> matching(const Graph& graph, const Options& options = {});

/// K for the maximum spanning forest of A⁺, less the weakest edge on each repulsive edge's path.
LACUT_API std::vector<Node> conflict_free_forest(const Graph& graph, const Options& options = {});

struct Reparametrisation {
  Graph graph;         ///< c^λ, with the chords that received a cost
  double lower_bound;  ///< LB(λ)
  std::vector<Multipliers> multipliers{};
};

/// `options.tuning.iterations` iterations of the paper's Algorithm 2, from λ = 0. Must-link edges
/// have to be contracted first.
LACUT_API Reparametrisation pass_messages(const Graph& graph, std::span<const Triangle> triangles,
                                          const Options& options = {});

/// The same from these multipliers on, one for each triangle. The graph holds c, and not c^λ.
LACUT_API Reparametrisation pass_messages(const Graph& graph, std::span<const Triangle> triangles,
                                          std::span<const Multipliers> multipliers,
                                          const Options& options);

/// The labels of the graph's nodes after each contraction of mode P, PD or PD+. Each clustering
/// joins clusters of the one before, and the last is the one that `solve` returns.
LACUT_API std::vector<std::vector<Node>> hierarchy(const Graph& graph,
                                                   const Options& options = {.mode = Mode::P});

// The same blocks on a Matrix. They run on its back end and threads, whatever the options say.

struct MatrixContraction {
  Matrix matrix;
  std::vector<double> inside;
};

struct MatrixReparametrisation {
  Matrix matrix;
  double lower_bound;
  std::vector<Multipliers> multipliers;
};

/// `clusters` may count empty ones at the end.
LACUT_API MatrixContraction contract(const Matrix& a, std::span<const Node> labels,
                                     Node clusters = 0);
LACUT_API std::vector<Triangle> conflicted_cycles(const Matrix& a, Cycles cycles = Cycles::Widest,
                                                  const Options& options = {});
LACUT_API Matrix conflicted_walks(const Matrix& a, int hops, const Options& options = {});
LACUT_API std::vector<Node> matching(const Matrix& a, const Options& options = {});
LACUT_API std::vector<Node> conflict_free_forest(const Matrix& a, const Options& options = {});
LACUT_API MatrixReparametrisation pass_messages(const Matrix& a,
                                                std::span<const Triangle> triangles,
                                                std::span<const Multipliers> multipliers = {},
                                                const Options& options = {});

}  // namespace lacut
