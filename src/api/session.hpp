// What each public call sets up: checked options, an engine, and the graph in its memory.
#pragma once

#include "api/backends/engines.hpp"
#include "api/check_options.hpp"
#include "solver/driver.hpp"

namespace lacut::api {

class Session {
 public:
  /// For a graph of so many edges.
  Session(const Options& options, std::int64_t edges);
  /// With an engine of the caller's.
  Session(const Options& options, Backend backend, std::shared_ptr<Engine> engine);

  Engine& engine() { return *engine_; }
  solver::Run& run() { return run_; }

  /// Uploads the edges, unless the engine works on the host. Valid while both live.
  solver::Problem load(const Graph& graph);
  /// With other edges between the graph's nodes.
  solver::Problem load(const Graph& graph, const detail::GraphData& edges);
  /// Enters the back end, the threads and the seconds.
  void describe(Result& result);

  solver::Solution solve(const solver::Problem& problem);
  /// With the labels on the host.
  Result solve(const Graph& graph);

 private:
  BackendChoice choice_;
  la::cpu::Team team_;
  std::shared_ptr<Engine> engine_;
  solver::Run run_;
  std::optional<Graph> loaded_;
  la::Array<Node> u_;
  la::Array<Node> v_;
  la::Array<double> costs_;
};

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

/// With the time since `start` taken off their limit.
Options with_time_left(Options options, double start);

/// The options with which `Auto` starts again on the CPU, after so much time on the device.
Options on_cpu_after(const Options& options, double start);

/// call(options, false). If `Auto` chose a device whose memory does not suffice, it is followed by
/// call(options for the CPU, true).
template <class Call>
auto on_device_or_cpu(const Options& options, Call call) {
  return with_public_errors([&] {
    const double start = la::cpu::now();
    try {
      return call(options, false);
    } catch (const la::AllocationFailure& failure) {
      if (!failure.on_device() || options.backend != Backend::Auto) throw;
    }
    return call(on_cpu_after(options, start), true);
  });
}

/// call(session), on the back end that the options choose for the graph.
template <class Call>
auto in_session(const Graph& graph, const Options& options, Call call) {
  return on_device_or_cpu(options, [&](const Options& chosen, bool has_fallen_back) {
    Session session(chosen, std::ssize(graph.costs()));
    if (has_fallen_back)
      session.run().note("solved on the CPU, since the device's memory did not suffice");
    return call(session);
  });
}

}  // namespace lacut::api
