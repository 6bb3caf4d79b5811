// What a certificate proves about a graph. This folder shares no code with the solver.
#pragma once

#include "lacut/certificate.hpp"
#include "verify/reduced_graph.hpp"

namespace lacut::verification {

/// For each edge that the graph shows.
struct EdgeVerdicts {
  std::vector<double> reparametrised;
  std::vector<std::uint8_t> is_decided;
};

class Audit {
 public:
  /// Both must outlive it, and the evidence must name no node beyond its own count. Throws
  /// InvalidInput at the first statement that does not hold.
  Audit(const detail::GraphData& graph, const detail::Evidence& evidence);

  double lower_bound() const;
  /// Whether a claimed bound is higher by more than the last bits.
  bool falls_short_of(double claim) const;
  /// Throws InvalidInput for labels that the problem does not allow.
  Verification judge(std::span<const Node> labels) const;
  /// The labels are numbered below the nodes. Without any, far fewer edges are decided.
  EdgeVerdicts verdicts(const detail::GraphData& shown, std::span<const Node> labels) const;

 private:
  void add_loss_of_rounding(LongSum& sum) const;
  void add_rounded_bound(LongSum& sum) const;
  LongSum bound_against_hard_costs() const;
  LongSum objective_of(std::span<const Node> labels) const;
  /// A smaller difference between two objectives may come from rounding alone.
  double resolution() const;
  /// For each component, the most by which a link's reparametrised cost can be overruled.
  std::vector<double> gaps(std::span<const Node> labels, double rounding_error) const;

  const detail::GraphData& graph_;
  const detail::Evidence& evidence_;
  StatedCosts costs_;
  ReducedGraph reduced_;
  LongSum bound_;  ///< times the factor
};

}  // namespace lacut::verification
