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

void check_steps(const Steps& steps, Mode mode) {
  if (!steps.empty() && !solver::is_paper_mode(mode))
    throw InvalidInput("steps need one of the paper's modes: P, PD, PD+ or D");
  const auto refuse_in = [&](Mode lacking, const auto& step, const char* name) {
    if (step && mode == lacking)
      throw InvalidInput(text("mode ", to_string(mode), " has no step \"", name, '"'));
  };
  refuse_in(Mode::P, steps.cycles, "cycles");
  refuse_in(Mode::P, steps.conflicted_walks, "conflicted_walks");
  refuse_in(Mode::P, steps.messages, "messages");
  refuse_in(Mode::D, steps.select, "select");
  refuse_in(Mode::D, steps.contract, "contract");
  if (steps.cycles && steps.conflicted_walks)
    throw InvalidInput(R"(the step "cycles" replaces the search that calls "conflicted_walks")");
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
  check_steps(options.steps, options.mode);
  if (!options.initial_labels.empty() && solver::is_paper_mode(options.mode)) {
    throw InvalidInput("initial labels need a mode that refines: fast, balanced, best or exact");
  }
}

bool ignores_setting(Mode mode, std::string_view name) {
  const bool selects = name.starts_with("matching") || name == "handshake_rounds";
  if (mode == Mode::P) return !selects;
  if (mode == Mode::D) return selects || name.starts_with("contracted");
  return !solver::is_paper_mode(mode);
}

void check_initial_labels(const Options& options, Node nodes) {
  const std::span<const Node> initial = options.initial_labels;
  if (initial.empty() || std::ssize(initial) == nodes) return;
  throw InvalidInput(text("there are ", initial.size(), " initial labels for ", nodes, " nodes"));
}

}  // namespace lacut::api
