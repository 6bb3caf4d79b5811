// Solving. Any number of solves may run at once, on different threads.
#pragma once

#include "lacut/edge_view.hpp"
#include "lacut/result.hpp"

namespace lacut {

/// For one graph, mode and seed the labels and the bound are the same on every back end, for any
/// number of threads and any order of the edges, unless time or device memory ran out.
LACUT_API Result solve(const Graph& graph, const Options& options = {});

/// The same result, without a copy of the edges. A certificate does keep one.
LACUT_API Result solve(const EdgeView& edges, const Options& options = {});

/// Edges in the memory of the CUDA device `Options::device`.
struct DeviceEdges {
  Node nodes = 0;
  std::int64_t count = 0;
  const Node* u = nullptr;
  const Node* v = nullptr;
  const double* costs = nullptr;
};

/// Solves on the back end `Auto` or `Cuda`, and leaves the labels in `labels`, on the device, which
/// has room for `edges.nodes` of them. `Result::labels` stays empty. It first waits for all work on
/// the device, and returns when the labels are there.
LACUT_API Result solve(const DeviceEdges& edges, Node* labels, const Options& options = {});
/// The same, but it waits only for the work on `stream`, which is a `cudaStream_t`.
LACUT_API Result solve(const DeviceEdges& edges, Node* labels, const Options& options,
                       void* stream);

struct Evaluation {
  double objective = 0;  ///< the summed finite cost of the cut edges
  Node clusters = 0;
  std::int64_t cut_edges = 0;           ///< of the edges as given
  std::int64_t broken_constraints = 0;  ///< must-link edges cut, and cannot-link edges joined
  /// On a graph with lifted edges: the clusters that base edges do not connect, as they must.
  Node disconnected_clusters = 0;
  std::optional<double> quality{};  ///< see Result
};

/// Scores any clustering: one number for each node.
LACUT_API Evaluation evaluate(const Graph& graph, std::span<const Node> labels);

struct BackendInfo {
  Backend backend;
  bool built;
  bool usable;
  std::string detail;  ///< what it runs on, or why it cannot
};

LACUT_API std::vector<BackendInfo> backends();

/// As "major.minor.patch".
LACUT_API std::string_view version();

}  // namespace lacut
