// A multicut problem as the exact search sees it: numbered edges on the host.
#pragma once

#include "solver/host/adjacency.hpp"
#include "solver/host/labels.hpp"

namespace lacut::solver::exact {

struct Edge {
  Index u;
  Index v;
  Cost cost;
};

class Instance {
 public:
  /// Parallel edges are summed, and self-loops dropped.
  Instance(Index nodes, std::vector<Edge> edges);
  /// From A on the host.
  static Instance of(const Matrix& a);

  Index nodes() const { return arcs_.nodes(); }
  Index edge_count() const { return static_cast<Index>(edges_.size()); }
  /// With u < v, in ascending order.
  const std::vector<Edge>& edges() const { return edges_; }
  /// In ascending order of their heads.
  std::span<const Arc> arcs_at(Index node) const { return arcs_.at(node); }
  /// kNone if there is no such edge.
  Index edge_between(Index u, Index v) const;

  /// +∞ if the labels join the ends of a cannot-link edge.
  Cost objective(const Labels& labels) const;
  /// Σ min(0, c) over the finite costs.
  Cost repulsion() const;
  /// Σ |c| over the finite costs.
  Cost weight() const;

  /// The arcs of the edges that keep(edge's number) passes.
  template <class Keep>
  Adjacency arcs_where(Keep keep) const {
    return {nodes(), edge_count(), [&](Index e) {
              return la::keep_if(keep(e), la::Position{edges_[e].u, edges_[e].v});
            }};
  }
  /// A, on the host.
  Matrix matrix() const;
  /// The connected components of the edges that keep(edge's number) passes.
  Labels components(const std::function<bool(Index)>& keep) const;

 private:
  std::vector<Edge> edges_;
  Adjacency arcs_;
};

/// Node i of a part is node `nodes[i]` of the whole.
struct Part {
  Instance instance;
  std::vector<Index> nodes;
};

/// The components of A⁺ with the edges inside them, the smallest first. Some optimum cuts every
/// edge between two of them, so they are independent problems. Single nodes are left out.
std::vector<Part> independent_parts(const Instance& whole);

}  // namespace lacut::solver::exact
