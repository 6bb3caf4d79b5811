// What each public call sets up: checked options, an engine, and the graph in its memory.
#pragma once

#include "api/backends/engines.hpp"
#include "api/check_options.hpp"
#include "solver/driver.hpp"

namespace lacut::api {

class Session {
 public:
  /// For a graph of so many edges.
  Session(const Options& options, std::int64_t edges, const solver::Parameters& parameters = {});
  /// With options that have been checked.
  Session(const Options& options, BackendChoice choice, const solver::Parameters& parameters = {});
  /// With an engine of the caller's.
  Session(const Options& options, Backend backend, std::shared_ptr<Engine> engine,
          const solver::Parameters& parameters = {});

  Engine& engine() { return *engine_; }
  solver::Run& run() { return run_; }

  /// With all pairs as edges, if the absent ones have a cost. Valid until the next call.
  solver::Problem load(const Graph& graph);

  solver::Solution solve(const solver::Problem& problem);
  /// With the labels on the host.
  Result solve(const Graph& graph);
  /// For the bound of the last result with labels, if the options ask for a certificate.
  std::optional<detail::Evidence>& evidence() { return evidence_; }

  /// With the back end, the threads and the seconds.
  solver::Solution with_figures(solver::Solution solution);
  Result with_labels(solver::Solution solution);
  /// Copies labels to the caller's memory, and waits until they are there.
  void deliver(const la::Array<Node>& labels, Node* to, bool is_on_device);

 private:
  solver::Solution solve(std::span<const solver::Stage> stages, Node nodes);

  BackendChoice choice_;
  la::cpu::Team team_;
  std::shared_ptr<Engine> engine_;
  std::shared_ptr<void> entered_ = engine_->enter();
  solver::Run run_;
  std::optional<Graph> loaded_;
  std::optional<solver::LoadedEdges> edges_;
  std::optional<detail::Evidence> evidence_;
};

/// By which a back end is chosen for a solve.
std::int64_t edges_to_solve(const Graph& graph, Mode mode);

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
Options on_cpu_after(Options options, double start);

/// The CPU, with a note on the current exception. Rethrows one that is no failure of a device.
BackendChoice cpu_after_failure();

/// call(options, the back end for so many edges). If `Auto` chose a device that then fails in any
/// way, call(options for the CPU, the CPU) follows.
template <class Call>
auto on_device_or_cpu(const Options& options, std::int64_t edges, Call call) {
  return with_public_errors([&] {
    const double start = la::cpu::now();
    check_options(options);
    BackendChoice choice = choose_backend(options, edges);
    try {
      return call(options, choice);
    } catch (...) {
      if (options.backend != Backend::Auto || choice.backend != Backend::Cuda) throw;
      choice = cpu_after_failure();
    }
    return call(on_cpu_after(options, start), choice);
  });
}

/// call(session), on the back end that the options choose for so many edges.
template <class Call>
auto in_session(std::int64_t edges, const Options& options, Call call) {
  return on_device_or_cpu(options, edges, [&](const Options& chosen, const BackendChoice& choice) {
    Session session(chosen, choice);
    return call(session);
  });
}

template <class Call>
auto in_session(const Graph& graph, const Options& options, Call call) {
  return in_session(std::ssize(graph.costs()), options, call);
}

}  // namespace lacut::api
