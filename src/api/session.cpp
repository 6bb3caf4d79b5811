#include "api/session.hpp"

#include "api/device_arrays.hpp"
#include "cpu/workspace.hpp"
#include "graph/all_pairs.hpp"
#include "graph/message.hpp"
#include "solver/absent/stages.hpp"

namespace lacut::api {
namespace {

BackendChoice checked_choice(const Options& options, std::int64_t edges) {
  check_options(options);
  return choose_backend(options, edges);
}

std::function<std::string(Node)> names_of(const Graph& graph) {
  return [graph](Node node) { return graph.name(node); };
}

void add_figures_of_pairs(const detail::GraphData& data, const detail::AllPairs& pairs,
                          Result& result) {
  result.self_loops = 0;
  for (std::size_t e = 0; e < data.u.size(); ++e)
    result.self_loops += data.u[e] == data.v[e] ? 1 : 0;
  result.edges = static_cast<std::int64_t>(pairs.listed_pairs());
  result.merged_edges = std::ssize(data.u) - result.self_loops - result.edges;
  if (data.formed) result.edges = std::int64_t{data.nodes} * (data.nodes - 1) / 2;
  if (result.merged_edges > 0)
    result.notes.emplace_back(
        "parallel and reverse edges are summed, so a directed graph is taken as undirected");
  if (data.had_diagonal && pairs.model() == detail::AbsentPairs::Model::Modularity)
    result.notes.emplace_back(detail::kNoteOnDiagonal);
  if (pairs.model() == detail::AbsentPairs::Model::Constant) return;

  // Unless the gap is closed, a huge objective may have absorbed a part of it.
  constexpr double kLastBits = 1e-14;
  const double doubt = result.status == Status::Optimal ? 0 : kLastBits * pairs.total();
  if (std::isnan(result.objective)) {
    result.quality_bound =
        pairs.quality(pairs.objective_of_singletons() - result.lower_bound + doubt);
    return;
  }
  const double gain = pairs.gain(result.labels, result.objective);
  result.quality = pairs.quality(gain);
  result.quality_bound = pairs.quality(gain + result.gap() + doubt);
}

}  // namespace

Session::Session(const Options& options, std::int64_t edges, const solver::Parameters& parameters)
    : Session(options, checked_choice(options, edges), parameters) {}

Session::Session(const Options& options, BackendChoice choice, const solver::Parameters& parameters)
    : choice_(std::move(choice)),
      team_(choice_.backend == Backend::Reference ? 1 : options.threads),
      engine_(make_engine(choice_.backend, options)),
      run_(*engine_, team_, options, parameters) {
  if (!choice_.note.empty()) run_.note(choice_.note);
}

Session::Session(const Options& options, Backend backend, std::shared_ptr<Engine> engine,
                 const solver::Parameters& parameters)
    : choice_{backend},
      team_(options.threads),
      engine_(std::move(engine)),
      run_(*engine_, team_, options, parameters) {}

solver::Problem Session::load(const Graph& graph) {
  const detail::GraphData& data =
      detail::GraphData::of(loaded_.emplace(detail::with_explicit_edges(graph)));
  return {edges_.emplace(engine_->memory(), data).view(), names_of(graph),
          static_cast<Node>(data.lifted)};
}

solver::Solution Session::solve(const solver::Problem& problem) {
  const solver::Stage only{run_.options().mode, [&] { return problem; }};
  return solve({&only, 1}, problem.edges.dimension);
}

Result Session::solve(const Graph& graph) {
  const detail::GraphData& data = detail::GraphData::of(graph);
  if (!data.absent) return with_labels(solve(load(graph)));
  detail::AllPairs pairs(data, run_.options().threads);
  solver::AbsentStages stages(run_, pairs, names_of(graph));
  Result result = with_labels(solve(stages.schedule(), data.nodes));
  add_figures_of_pairs(data, pairs, result);
  return result;
}

solver::Solution Session::solve(std::span<const solver::Stage> stages, Node nodes) {
  check_initial_labels(run_.options(), nodes);
  return with_figures(solver::solve(run_, stages));
}

solver::Solution Session::with_figures(solver::Solution solution) {
  solution.result.notes = run_.notes();
  solution.result.backend = choice_.backend;
  solution.result.threads = team_.size();
  solution.result.seconds = run_.seconds();
  return solution;
}

Result Session::with_labels(solver::Solution solution) {
  const la::Array<Node>& labels = solution.clustering.labels;
  la::cpu::resize_on_huge_pages(team_, solution.result.labels, labels.size());
  labels.download_to(solution.result.labels.data());
  solution.result.seconds = run_.seconds();
  evidence_ = std::move(solution.evidence);
  return std::move(solution.result);
}

void Session::deliver(const la::Array<Node>& labels, Node* to, bool is_on_device) {
  if (labels.empty()) return;
  const std::size_t bytes = sizeof(Node) * labels.size();
  if (!is_on_device) {
    labels.download_to(to);
  } else if (engine_->memory().is_host()) {
    copy_to_device(to, std::as_bytes(std::span(labels.begin(), labels.end())),
                   run_.options().device);
  } else {
    engine_->memory().copy(to, labels.data(), bytes,
                           labels.is_on_device() ? la::Transfer::Within : la::Transfer::Upload);
  }
  engine_->synchronize();
}

std::int64_t edges_to_solve(const Graph& graph, Mode mode) {
  const detail::GraphData& data = detail::GraphData::of(graph);
  return data.absent ? solver::AbsentStages::most_edges(data, mode) : std::ssize(data.costs);
}

Options on_cpu_after(Options options, double start) {
  options.time_limit = std::max(0.0, options.time_limit - (la::cpu::now() - start));
  options.backend = Backend::Cpu;
  return options;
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
