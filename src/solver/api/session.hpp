// What each public call sets up: checked options, an engine, and the graph in its memory.
#pragma once

#include "lacut/solve.hpp"
#include "solver/driver.hpp"

namespace lacut::solver {

class Session {
 public:
  explicit Session(const Options& options);
  /// With an engine of the caller's.
  Session(const Options& options, Backend backend, std::unique_ptr<Engine> engine);

  Engine& engine() { return *engine_; }
  Run& run() { return run_; }

  /// Uploads the edges, unless the engine works on the host. Valid while both live.
  Problem load(const Graph& graph);

  Solution solve(const Problem& problem);
  /// With the labels on the host.
  Result solve(const Graph& graph);

 private:
  Backend backend_;
  la::cpu::Team team_;
  std::unique_ptr<Engine> engine_;
  Run run_;
  Array<Index> u_;
  Array<Index> v_;
  Array<double> costs_;
};

void check_options(const Options& options);

/// Rethrows the current exception as a lacut::Error, unless it is a callback's own.
[[noreturn]] void rethrow_as_public();

template <class Call>
auto with_public_errors(Call call) {
  try {
    return call();
  } catch (...) {
    rethrow_as_public();
  }
}

}  // namespace lacut::solver
