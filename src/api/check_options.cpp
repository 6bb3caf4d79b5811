#include "api/check_options.hpp"

#include "graph/message.hpp"
#include "lacut/error.hpp"
#include "solver/driver.hpp"

namespace lacut::api {
namespace {

template <class T>
void require_range(std::string_view name, T value, T least, T most) {
  if (value >= least && value <= most) return;
  throw InvalidInput(text(name, " must lie between ", least, " and ", most, ", but is ", value));
}

}  // namespace

void check_options(const Options& options) {
  constexpr int kMostThreads = 1024;
  constexpr int kMany = 1'000'000;
  const Tuning& tuning = options.tuning;
  require_range("threads", options.threads, 0, kMostThreads);
  require_range("time_limit", options.time_limit, 0.0, la::kInfinity);
  require_range<std::int64_t>("min_device_edges", options.min_device_edges, 0, INT64_MAX);
  require_range("cycle_length", tuning.cycle_length, 3, 5);
  require_range("contracted_cycle_length", tuning.contracted_cycle_length.value_or(3), 3, 5);
  require_range("iterations", tuning.iterations, 0, kMany);
  require_range("contracted_iterations", tuning.contracted_iterations.value_or(0), 0, kMany);
  require_range("sweeps", tuning.sweeps.value_or(0), 0, kMany);
  require_range("matching_floor", tuning.matching_floor, 0.0, double{kMany});
  require_range("matching_share", tuning.matching_share, 0.0, 1.0);
  require_range("handshake_rounds", tuning.handshake_rounds, 1, kMany);
  require_range("neighbours", tuning.neighbours.value_or(0), 0, kMany);
  require_range("triangles_per_repulsive_edge", tuning.triangles_per_repulsive_edge, 0.0,
                la::kInfinity);
  const Steps& steps = options.steps;
  if (!steps.empty() && !solver::is_paper_mode(options.mode))
    throw InvalidInput("steps need one of the paper's modes: P, PD, PD+ or D");
  if (steps.cycles && options.mode == Mode::P) throw InvalidInput("mode P has no step \"cycles\"");
  if ((steps.select || steps.contract) && options.mode == Mode::D)
    throw InvalidInput("mode D has only the step \"cycles\"");
  if (!options.initial_labels.empty() && solver::is_paper_mode(options.mode)) {
    throw InvalidInput("initial labels need a mode that refines: fast, balanced, best or exact");
  }
}

void check_initial_labels(const Options& options, Node nodes) {
  const std::span<const Node> initial = options.initial_labels;
  if (initial.empty() || std::ssize(initial) == nodes) return;
  throw InvalidInput(text("there are ", initial.size(), " initial labels for ", nodes, " nodes"));
}

}  // namespace lacut::api
