#include "api/absent.hpp"

#include "graph/near_pairs.hpp"
#include "lacut/la/precise_sum.hpp"
#include "solver/absent/solve.hpp"
#include "solver/exact/linear_program.hpp"

namespace lacut::api {
namespace {

/// Up to here `balanced` and `best` go on with the complete graph, for its dual and its annealing.
/// Its 180,000 edges take them about a second.
constexpr Node kMostNodesWorthForming = 600;

Result search_anywhere(const Graph& graph, const detail::AllPairs& pairs, const Options& options) {
  return in_session(std::ssize(pairs.listed().costs), options,
                    [&](Session& session) { return search_unformed(session, graph, pairs); });
}

Result solve_formed(const Graph& graph, const detail::AllPairs& pairs, Options options) {
  const double multiplier = pairs.common_divisor();
  detail::GraphData all = pairs.formed(multiplier);
  all.name_nodes_like(detail::GraphData::of(graph));
  if (options.progress) {
    options.progress = [multiplier, listener = options.progress](Progress progress) {
      progress.objective /= multiplier;
      progress.lower_bound /= multiplier;
      return progress.phase == "done" || listener(progress);
    };
  }
  Result result = solve(std::move(all).finish(), options);
  result.lower_bound /= multiplier;
  if (result.labels.empty() || !pairs.only_repel()) return result;
  Session session({.backend = Backend::Cpu, .threads = options.threads}, Backend::Cpu,
                  make_host_engine(Backend::Cpu, options.threads));
  const la::Partition k{{session.run().memory(), result.labels}, result.clusters};
  result.labels = session.run()
                      .input()
                      .connected_parts(session.load(graph, pairs.listed()).edges, k)
                      .labels.download();
  return result;
}

/// The dual on some of the pairs, with all others at min(0, c). Only the bound and the status
/// count.
Result bound_on_near_pairs(const detail::AllPairs& pairs, const Options& options) {
  constexpr std::size_t kPairsToAdd = 500'000;  // unless one for each end of an edge is more
  constexpr std::size_t kMostPerEdge = 4;       // leaves a fifth of PACE's heur167 unproven
  constexpr double kShareOfTime = 0.25;
  const std::size_t affordable = kPairsToAdd / (2 * pairs.listed_pairs() + 1);
  detail::GraphData near = listed_and_near_pairs(
      pairs, static_cast<int>(std::clamp<std::size_t>(affordable, 1, kMostPerEdge)));
  la::PreciseSum others{pairs.trivial_bound()};
  for (const double cost : near.costs) others += -std::min(0.0, cost);
  Options dual = options;
  dual.mode = Mode::Balanced;
  dual.time_limit *= kShareOfTime;
  dual.initial_labels = {};
  dual.progress = nullptr;
  Result result = solve(std::move(near).finish(), dual);
  result.lower_bound += others.value();
  return result;
}

/// For `balanced` and `best`. The bound comes first, since `best` may use all the time that is
/// left.
Result search_with_near_bound(const Graph& graph, const detail::AllPairs& pairs,
                              const Options& options, double start) {
  const Result bound = bound_on_near_pairs(pairs, options);
  Options rest = with_time_left(options, start);
  if (bound.status == Status::Interrupted) rest.interrupted = [] { return true; };
  Result found = search_anywhere(graph, pairs, rest);
  found.lower_bound = std::max(found.lower_bound, bound.lower_bound);
  if (found.status == Status::Finished && bound.status != Status::Optimal)
    found.status = bound.status;
  return found;
}

Result best_labels(const Graph& graph, const detail::AllPairs& pairs, const Options& options,
                   double start) {
  const bool needs_forming = solver::is_papers(options.mode) || options.mode == Mode::Exact;
  if (solver::is_papers(options.mode) ||
      (needs_forming && graph.nodes() > detail::kMostNodesToForm))
    return solve_formed(graph, pairs, options);
  if (options.mode == Mode::Exact) solver::exact::require_simplex();
  const bool forms =
      needs_forming || (options.mode != Mode::Fast && graph.nodes() <= kMostNodesWorthForming);
  // Under modularity an absent pair costs too little to add much to the bound.
  const bool has_dear_pairs =
      detail::GraphData::of(graph).absent->model != detail::AbsentPairs::Model::Modularity;
  if (!forms && options.mode != Mode::Fast && has_dear_pairs &&
      graph.nodes() <= detail::kMostNodesToForm)
    return search_with_near_bound(graph, pairs, options, start);
  Options first = options;
  if (forms) first.mode = Mode::Balanced;
  Result found = search_anywhere(graph, pairs, first);
  if (!forms || found.status != Status::Finished) return found;
  Options second = with_time_left(options, start);
  second.initial_labels = found.labels;
  return solve_formed(graph, pairs, second);
}

void count_edges(const detail::GraphData& data, const detail::AllPairs& pairs, Result& result) {
  result.self_loops = 0;
  for (std::size_t e = 0; e < data.u.size(); ++e)
    result.self_loops += data.u[e] == data.v[e] ? 1 : 0;
  result.edges = static_cast<std::int64_t>(pairs.listed_pairs());
  result.merged_edges = std::ssize(data.u) - result.self_loops - result.edges;
  if (data.formed) result.edges = std::int64_t{data.nodes} * (data.nodes - 1) / 2;
  if (result.merged_edges > 0)
    result.notes.emplace_back(
        "parallel and reverse edges are summed, so a directed graph is taken as undirected");
}

}  // namespace

Result search_unformed(Session& session, const Graph& graph, const detail::AllPairs& pairs) {
  solver::Run& run = session.run();
  Result result;
  result.labels = solver::search_all_pairs(run, session.load(graph, pairs.listed()), pairs);
  result.lower_bound = pairs.trivial_bound();
  result.status = run.stop_reason().value_or(Status::Finished);
  result.notes = run.notes();
  session.describe(result);
  return result;
}

Result solve_all_pairs(const Graph& graph, const Options& options) {
  constexpr double kLastBits = 1e-13;
  return with_public_errors([&] {
    const double start = la::cpu::now();
    check_options(options);
    check_initial_labels(options, graph.nodes());
    const detail::GraphData& data = detail::GraphData::of(graph);
    const detail::AllPairs pairs(data, options.threads);
    Result result = best_labels(graph, pairs, options, start);
    count_edges(data, pairs, result);
    if (options.mode != Mode::D) {
      result.clusters = result.labels.empty() ? 0 : std::ranges::max(result.labels) + 1;
      result.objective = pairs.objective(result.labels);
      result.quality = pairs.quality(result.objective);
      const bool is_closed = std::fabs(result.gap()) <= kLastBits * std::fabs(result.objective);
      if (is_closed) result.lower_bound = std::min(result.lower_bound, result.objective);
      if (is_closed && result.gap() < 1 && result.status != Status::Interrupted)
        result.status = Status::Optimal;
    }
    result.quality_bound = pairs.quality(result.lower_bound);
    result.seconds.solve = la::cpu::now() - start;
    if (options.progress)
      options.progress({"done", 0, result.objective, result.lower_bound, result.seconds.solve});
    return result;
  });
}

}  // namespace lacut::api
