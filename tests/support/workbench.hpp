// The cpu back end's steps, laid open.
#pragma once

#include "solver/api/session.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

/// A graph's matrix, with each cost multiplied by `kScale`.
class Workbench {
 public:
  static constexpr double kScale = 0x1p20;

  explicit Workbench(const Graph& graph) : session_(options_) {
    la::Grid grid;
    grid.tiers[0].scale = kScale;
    a_ = steps().assemble(session_.load(graph).edges, grid);
  }

  solver::Run& run() { return session_.run(); }
  solver::Steps& steps() { return run().steps(); }
  solver::Bookkeeping& books() { return run().books(); }
  const la::Matrix& a() const { return a_; }

  /// Each edge once.
  std::vector<Edge> edges() const {
    std::vector<Edge> edges;
    for (Node u = 0; u < a_.rows(); ++u) {
      for (la::Index e = a_.offsets[u]; e < a_.offsets[u + 1]; ++e) {
        if (u < a_.columns[e]) edges.push_back({u, a_.columns[e], a_.values[e]});
      }
    }
    return edges;
  }

 private:
  Options options_{.backend = Backend::Cpu};
  solver::Session session_;
  la::Matrix a_;
};

}  // namespace lacut::test
