// What each public call sets up: checked options, an engine, and the graph in its memory.
#pragma once

#include "api/backends/engines.hpp"
#include "solver/driver.hpp"

namespace lacut::api {

class Session {
 public:
  /// For a graph of so many edges.
  Session(const Options& options, std::int64_t edges);
  /// With an engine of the caller's.
  Session(const Options& options, Backend backend, std::unique_ptr<Engine> engine);

  Engine& engine() { return *engine_; }
  solver::Run& run() { return run_; }

  /// Uploads the edges, unless the engine works on the host. Valid while both live.
  solver::Problem load(const Graph& graph);

  solver::Solution solve(const solver::Problem& problem);
  /// With the labels on the host.
  Result solve(const Graph& graph);

 private:
  BackendChoice choice_;
  la::cpu::Team team_;
  std::unique_ptr<Engine> engine_;
  solver::Run run_;
  la::Array<Node> u_;
  la::Array<Node> v_;
  la::Array<double> costs_;
};

void check_options(const Options& options);
void check_initial_labels(const Options& options, Node nodes);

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

/// The options with which `Auto` starts again on the CPU, after so much time on the device.
Options on_cpu_after(const Options& options, double start);

/// call(session), on the back end that the options choose for the graph. If `Auto` chose a device
/// whose memory does not suffice, the call is made again on the CPU.
template <class Call>
auto in_session(const Graph& graph, const Options& options, Call call) {
  return with_public_errors([&] {
    const double start = la::cpu::now();
    try {
      Session session(options, std::ssize(graph.costs()));
      return call(session);
    } catch (const la::AllocationFailure& failure) {
      if (!failure.on_device() || options.backend != Backend::Auto) throw;
    }
    const Options on_cpu = on_cpu_after(options, start);
    Session session(on_cpu, 0);
    session.run().note("solved on the CPU, since the device's memory did not suffice");
    return call(session);
  });
}

}  // namespace lacut::api
