// What a solve returns.
#pragma once

#include <string>
#include <vector>

#include "lacut/certificate.hpp"

namespace lacut {

enum class Status {
  Optimal,      ///< the bound proves that no clustering is better
  Finished,     ///< the mode ran to its end
  TimeLimit,    ///< the best clustering and bound when time ran out
  Interrupted,  ///< the best clustering and bound when a callback ended the solve
};

LACUT_API std::string_view to_string(Status status);

/// Wall-clock seconds. `solve` covers everything, from the edge list to the labels.
struct Seconds {
  double solve = 0;
  double assemble = 0;  ///< building A
  double select = 0;    ///< matchings and forests
  double contract = 0;  ///< Kᵀ A K
  double cycles = 0;    ///< the search for conflicted cycles
  double messages = 0;  ///< message passing
  double refine = 0;    ///< node moves
  double finish = 0;    ///< labels and objective on the input graph
  double prove = 0;     ///< branch and cut
};

struct Result {
  /// The cluster of each node; empty in mode D. Clusters are numbered from 0 by their first node,
  /// and each is connected in the input graph, except under modularity with negative weights.
  std::vector<Node> labels;
  Node clusters = 0;
  double objective = 0;  ///< the summed finite cost of the cut edges; NaN in mode D
  double lower_bound = 0;
  Status status = Status::Finished;

  std::int64_t edges = 0;         ///< distinct pairs of nodes
  std::int64_t merged_edges = 0;  ///< input edges added to a parallel or reverse one
  std::int64_t self_loops = 0;    ///< input edges ignored
  Backend backend = Backend::Auto;
  int threads = 0;
  Seconds seconds;
  std::vector<std::string> notes;  ///< anything the user should know, such as a memory shortage
  /// The modularity, or for CPM the summed cost of the pairs inside clusters.
  std::optional<double> quality{};
  std::optional<double> quality_bound{};     ///< no clustering exceeds it
  std::optional<Certificate> certificate{};  ///< if the options asked for one

  /// No clustering is better by more than this.
  double gap() const { return objective - lower_bound; }
};

}  // namespace lacut
