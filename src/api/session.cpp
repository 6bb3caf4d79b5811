#include "api/session.hpp"

#include "cpu/workspace.hpp"
#include "graph/all_pairs.hpp"
#include "graph/message.hpp"

namespace lacut::api {
namespace {

BackendChoice checked_choice(const Options& options, std::int64_t edges) {
  check_options(options);
  return choose_backend(options, edges);
}

}  // namespace

Session::Session(const Options& options, std::int64_t edges)
    : Session(options, checked_choice(options, edges)) {}

Session::Session(const Options& options, BackendChoice choice)
    : choice_(std::move(choice)),
      team_(choice_.backend == Backend::Reference ? 1 : options.threads),
      engine_(make_engine(choice_.backend, options)),
      run_(*engine_, team_, options) {
  if (!choice_.note.empty()) run_.note(choice_.note);
}

Session::Session(const Options& options, Backend backend, std::shared_ptr<Engine> engine)
    : choice_{backend},
      team_(options.threads),
      engine_(std::move(engine)),
      run_(*engine_, team_, options) {}

solver::Problem Session::load(const Graph& graph) {
  return load(graph, detail::GraphData::of(loaded_.emplace(detail::with_explicit_edges(graph))));
}

void Session::describe(Result& result) {
  result.backend = choice_.backend;
  result.threads = team_.size();
  result.seconds = run_.seconds();
}

solver::Problem Session::load(const Graph& graph, const detail::GraphData& edges) {
  solver::Problem problem{{graph.nodes(), static_cast<Node>(edges.costs.size()), edges.u.data(),
                           edges.v.data(), edges.costs.data()},
                          [graph](Node node) { return graph.name(node); },
                          static_cast<Node>(edges.lifted)};
  la::Memory& memory = engine_->memory();
  if (memory.is_host()) return problem;
  u_ = la::Array<Node>(memory, edges.u);
  v_ = la::Array<Node>(memory, edges.v);
  costs_ = la::Array<double>(memory, edges.costs);
  problem.edges.rows = u_.data();
  problem.edges.columns = v_.data();
  problem.edges.values = costs_.data();
  return problem;
}

solver::Solution Session::solve(const solver::Problem& problem) {
  check_initial_labels(run_.options(), problem.edges.dimension);
  solver::Solution solution = solver::solve(run_, problem);
  describe(solution.result);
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

Options with_time_left(Options options, double start) {
  options.time_limit = std::max(0.0, options.time_limit - (la::cpu::now() - start));
  return options;
}

Options on_cpu_after(const Options& options, double start) {
  Options on_cpu = with_time_left(options, start);
  on_cpu.backend = Backend::Cpu;
  return on_cpu;
}

BackendChoice cpu_after_failure() {
  try {
    throw;
  } catch (const la::AllocationFailure& failure) {
    if (!failure.on_device()) throw;
    return {Backend::Cpu, "solved on the CPU, since the device's memory did not suffice"};
  } catch (const la::Failure& failure) {
    return {Backend::Cpu, text("solved on the CPU, since the device failed: ", failure.what())};
  }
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
