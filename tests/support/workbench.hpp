// A back end's steps, laid open.
#pragma once

#include "api/session.hpp"
#include "solver/levels/method.hpp"
#include "support/graphs.hpp"

namespace lacut::test {

/// A graph's matrix, with each cost multiplied by `kScale`.
class Workbench {
 public:
  static constexpr double kScale = 0x1p20;

  explicit Workbench(const Graph& graph, Backend backend = Backend::Cpu)
      : Workbench(graph, Options{.backend = backend}) {}
  Workbench(const Graph& graph, Options options, const solver::Parameters& parameters = {})
      : options_(std::move(options)), session_(options_, 0, parameters) {
    a_ = run().input().assemble(session_.load(graph).edges, {kScale});
  }

  solver::Run& run() { return session_.run(); }
  const la::Matrix& a() const { return a_; }
  solver::LevelView level() const { return {a_, structure_}; }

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
  Options options_;
  api::Session session_;
  la::Matrix a_;
  solver::Structure structure_;
};

}  // namespace lacut::test
