// The costs of a graph whose absent pairs have one: A − Σ γ s sᵀ off the diagonal, never formed
// unless asked for.
#pragma once

#include "graph/graph_data.hpp"
#include "graph/null_term.hpp"

namespace lacut::detail {

/// A complete graph has 200 million edges at this size.
inline constexpr Node kMostNodesToForm = 20'000;

class AllPairs {
 public:
  /// The data must outlive it.
  AllPairs(const GraphData& data, int threads);

  /// Each listed pair once with its cost as given, in ascending order, and then the constraints.
  const GraphData& listed() const { return listed_; }
  std::size_t listed_pairs() const { return listed_pairs_; }
  /// The same costs in edges that may repeat. Where none can cancel or replace another, those are
  /// the given ones.
  const GraphData& edges() const { return given_ != nullptr ? *given_ : listed_; }
  /// For a caller who is done with `listed()`, and forms no pairs.
  void keep_only_edges();
  /// One that repels, and then perhaps one that attracts.
  const std::vector<NullTerm>& terms() const { return terms_; }
  int threads() const { return threads_; }
  AbsentPairs::Model model() const { return model_; }

  /// The whole cost of a listed pair, and of one that is not.
  double cost_of_listed(std::size_t e, double multiplier = 1) const;
  double cost_of_absent(Node u, Node v, double multiplier = 1) const;

  /// For any numbers as labels.
  double objective(std::span<const Node> labels) const;
  /// The cost inside the clusters, by which the objective lies below that of single nodes. In a
  /// good clustering it holds none of the huge costs that might drown it.
  la::PreciseSum gain(std::span<const Node> labels) const;
  double objective_of_singletons() const { return objective_of_singletons_; }
  /// The same, for labels whose objective is known.
  double gain(std::span<const Node> labels, double objective) const;
  /// No sum of costs exceeds it.
  double total() const { return total_; }
  /// Of a clustering with that gain.
  std::optional<double> quality(double gain) const;

  /// A factor that makes the costs of modularity whole, or 1 if there is none that keeps sums
  /// exact.
  double common_divisor() const { return common_divisor_; }
  /// Throws InvalidInput if the complete graph would be too large.
  void require_formable() const;
  /// The complete graph with its costs times `multiplier`, or nothing once is_due() holds.
  std::optional<GraphData> formed(double multiplier, const std::function<bool()>& is_due) const;

 private:
  void add_null_models(const GraphData& data);
  /// A constant is not paid by listed pairs.
  double replaced_pairs(double listed) const {
    return model_ == AbsentPairs::Model::Constant ? listed : 0;
  }
  /// Of the pairs inside clusters, or else of those between them.
  la::PreciseSum sum_of_costs(std::span<const Node> labels, bool inside) const;

  AbsentPairs::Model model_;
  const GraphData* given_ = nullptr;
  GraphData listed_;
  std::size_t listed_pairs_ = 0;
  std::vector<NullTerm> terms_;
  double objective_of_singletons_ = 0;
  double total_ = 0;
  double common_divisor_ = 1;
  int threads_;
  double twice_loops_ = 0;
  double twice_weights_ = 0;  ///< 2 Σ |w|
};

/// The graph itself, or with all its pairs as edges if the absent ones have a cost.
Graph with_explicit_edges(const Graph& graph);

}  // namespace lacut::detail
