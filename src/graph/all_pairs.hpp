// The costs of a graph whose absent pairs have one: A − Σ γ s sᵀ off the diagonal, never formed
// unless asked for.
#pragma once

#include "graph/graph_data.hpp"

namespace lacut::detail {

/// A complete graph has 200 million edges at this size.
inline constexpr Node kMostNodesToForm = 20'000;

/// γ s sᵀ, with γ = factor / divisor and s ≥ 0. It repels if γ is positive.
struct NullTerm {
  double factor;
  double divisor;
  std::vector<double> sizes;

  double gamma() const { return factor / divisor; }
};

class AllPairs {
 public:
  AllPairs(const GraphData& data, int threads);

  /// A: each listed pair once, in ascending order, and after those the constraints.
  const GraphData& listed() const { return listed_; }
  std::size_t listed_pairs() const { return listed_pairs_; }
  /// At most one that repels, and then one that attracts.
  const std::vector<NullTerm>& terms() const { return terms_; }
  bool only_repel() const { return terms_.size() < 2; }

  /// The whole cost of a pair, from its entry of A.
  double cost_of(Node u, Node v, double listed_cost, double multiplier = 1) const;
  double objective(std::span<const Node> labels) const;
  /// Σ min(0, c), or less where two terms meet.
  double trivial_bound() const;
  /// Σ |A| + Σ |γ| s sᵀ over all pairs, which no sum of costs exceeds.
  double total() const;
  std::optional<double> quality(double objective) const;

  /// A factor that makes the costs of modularity whole, if the weights are.
  double common_divisor() const;
  /// The complete graph, with its costs times `multiplier`. Throws InvalidInput if it is too large.
  GraphData formed(double multiplier) const;

 private:
  void add_null_models(const GraphData& data);
  double objective_of_singletons() const;

  AbsentPairs::Model model_;
  GraphData listed_;
  std::size_t listed_pairs_ = 0;
  std::vector<NullTerm> terms_;
  double twice_loops_ = 0;
  double twice_weights_ = 0;  ///< 2 Σ |w|
};

/// The graph itself, or with all its pairs as edges if the absent ones have a cost.
Graph with_explicit_edges(const Graph& graph);

}  // namespace lacut::detail
