#include "api/session.hpp"

#include "cpu/workspace.hpp"
#include "graph/message.hpp"

namespace lacut::api {
namespace {

template <class T>
void require_range(std::string_view name, T value, T least, T most) {
  if (value >= least && value <= most) return;
  throw InvalidInput(text(name, " must lie between ", least, " and ", most, ", but is ", value));
}

BackendChoice checked_choice(const Options& options, std::int64_t edges) {
  check_options(options);
  return choose_backend(options, edges);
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
  if (!options.initial_labels.empty() && solver::is_papers(options.mode)) {
    throw InvalidInput("initial labels need a mode that refines: fast, balanced, best or exact");
  }
}

void check_initial_labels(const Options& options, Node nodes) {
  const std::span<const Node> initial = options.initial_labels;
  if (initial.empty() || std::ssize(initial) == nodes) return;
  throw InvalidInput(text("there are ", initial.size(), " initial labels for ", nodes, " nodes"));
}

Session::Session(const Options& options, std::int64_t edges)
    : choice_(checked_choice(options, edges)),
      team_(choice_.backend == Backend::Reference ? 1 : options.threads),
      engine_(make_engine(choice_.backend, options)),
      run_(*engine_, team_, options) {
  if (!choice_.note.empty()) run_.note(choice_.note);
}

Session::Session(const Options& options, Backend backend, std::unique_ptr<Engine> engine)
    : choice_{backend},
      team_(options.threads),
      engine_(std::move(engine)),
      run_(*engine_, team_, options) {}

solver::Problem Session::load(const Graph& graph) {
  solver::Problem problem{{graph.nodes(), static_cast<Node>(graph.costs().size()), graph.u().data(),
                           graph.v().data(), graph.costs().data()},
                          [graph](Node node) { return graph.name(node); },
                          static_cast<Node>(graph.lifted_edges())};
  la::Memory& memory = engine_->memory();
  if (memory.is_host()) return problem;
  u_ = la::Array<Node>(memory, graph.u());
  v_ = la::Array<Node>(memory, graph.v());
  costs_ = la::Array<double>(memory, graph.costs());
  problem.edges.rows = u_.data();
  problem.edges.columns = v_.data();
  problem.edges.values = costs_.data();
  return problem;
}

solver::Solution Session::solve(const solver::Problem& problem) {
  check_initial_labels(run_.options(), problem.edges.dimension);
  solver::Solution solution = solver::solve(run_, problem);
  solution.result.backend = choice_.backend;
  solution.result.threads = team_.size();
  solution.result.seconds = run_.seconds();
  return solution;
}

Result Session::solve(const Graph& graph) {
  solver::Solution solution = solve(load(graph));
  const la::Array<Node>& labels = solution.clustering.labels;
  la::cpu::resize_on_huge_pages(team_, solution.result.labels, labels.size());
  labels.download_to(solution.result.labels.data());
  solution.result.seconds = run_.seconds();
  return std::move(solution.result);
}

Options on_cpu_after(const Options& options, double start) {
  const double spent = la::cpu::now() - start;
  Options on_cpu = options;
  on_cpu.backend = Backend::Cpu;
  on_cpu.time_limit = std::max(0.0, options.time_limit - spent);
  return on_cpu;
}

void rethrow_as_public() {
  try {
    throw;
  } catch (const la::AllocationFailure& failure) {
    const std::string request =
        failure.bytes() > 0 ? text(": another ", failure.bytes(), " bytes are needed") : "";
    throw OutOfMemory(text("out of ", failure.on_device() ? "device " : "", "memory", request),
                      failure.bytes());
  } catch (const std::bad_alloc&) {
    throw OutOfMemory("out of memory", 0);
  } catch (const la::Failure& failure) {
    throw Error(failure.what());
  }
}

}  // namespace lacut::api
