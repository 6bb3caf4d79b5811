// The stages of a solve in which absent pairs have a cost. The first searches on the listed pairs
// and the null model. For a dual or a proof, a later one forms all pairs, or the near ones.
#pragma once

#include "graph/tamed_pairs.hpp"
#include "solver/driver.hpp"

namespace lacut::solver {

class AbsentStages {
 public:
  AbsentStages(Run& run, detail::AllPairs& pairs, std::function<std::string(Index)> node_name);

  /// They are valid while this lives.
  std::vector<Stage> schedule();

  /// Of the largest stage, by which a back end is chosen.
  static std::int64_t most_edges(const detail::GraphData& graph, Mode mode);

 private:
  Problem on_listed_pairs() const;
  Problem on_near_pairs();
  Problem on_all_pairs();
  Problem on_formed(detail::GraphData edges, StandIn relation);

  Run& run_;
  const Forming& forming_ = run_.parameters().problems.forming;
  detail::AllPairs& pairs_;
  std::function<std::string(Index)> node_name_;
  detail::TamedPairs tamed_;
  LoadedEdges listed_;
  detail::GraphData formed_;
  std::optional<LoadedEdges> loaded_;
};

}  // namespace lacut::solver
