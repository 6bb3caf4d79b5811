// A graph's costs, times the certificate's factor: some edges, and the other pairs as one sum.
#pragma once

#include "graph/graph_data.hpp"
#include "verify/long_sum.hpp"
#include "verify/node_sets.hpp"

namespace lacut::verification {

class StatedCosts {
 public:
  /// The graph must outlive it.
  StatedCosts(const detail::GraphData& graph, const detail::Evidence& evidence);

  /// The graph's own, or its listed and its formed pairs.
  const detail::GraphData& edges() const { return graph_.absent ? edges_ : graph_; }
  bool has_others() const;
  /// The cost of a pair that is not listed.
  double of_absent(Node u, Node v) const;
  /// Whether every objective is a whole number.
  bool are_whole() const;

  enum class Part { Repulsion, All };
  /// Adds that part of the cost of the other pairs, where they lie between two of the groups.
  void add_others(std::span<const Node> group, Part part, LongSum& sum) const;

  /// The cost of a pair may be no double. No sum of them is further off than this.
  double doubt() const { return doubt_; }

 private:
  /// The cost −weight · sᵤ sᵥ.
  struct Term {
    double weight;
    std::vector<double> sizes;

    double of(Node u, Node v) const { return -weight * sizes[u] * sizes[v]; }
    void add_between(std::span<const Node> group, LongSum& sum) const;
  };

  bool is_constant() const { return terms_.empty(); }
  void list_pairs(double factor);
  void add_null_models(double factor);
  void measure_doubt(double factor);
  void form_all_pairs(const detail::Evidence& evidence);
  void form_pairs(const detail::Evidence::Pairs& formed);
  void add_constant(std::span<const Node> group, LongSum& sum) const;

  const detail::GraphData& graph_;
  detail::GraphData edges_;
  std::size_t pairs_ = 0;    ///< so many of the first edges are distinct, and stand for their pair
  std::vector<Term> terms_;  ///< one that repels, and then perhaps one that attracts
  double doubt_ = 0;
};

}  // namespace lacut::verification
