#include "support/modes.hpp"

#include "api/certificate.hpp"
#include "api/check/checked_engine.hpp"
#include "support/catch.hpp"

namespace lacut::test {
namespace {

void require_certified(const Graph& graph, Mode mode, const Result& result) {
  REQUIRE(result.certificate.has_value());
  const Verification found = verify(graph, *result.certificate, result.labels);
  REQUIRE(found.lower_bound == result.certificate->lower_bound());
  const detail::GraphData& data = detail::GraphData::of(graph);
  constexpr double kLeastSize = 1e-288;  // no scale resolves less
  double size = std::fabs(result.lower_bound) + kLeastSize;
  for (const double cost : data.costs)
    size += data.absent && std::isfinite(cost) ? std::fabs(cost) : 0;
  const Approx reported = Approx(result.lower_bound).epsilon(0).margin(1e-11 * size);
  if (mode == Mode::Exact) {
    const auto tells = [](const std::string& note) { return note.ends_with("left to trust"); };
    REQUIRE((found.lower_bound >= reported || std::ranges::any_of(result.notes, tells)));
  } else if (data.absent) {
    REQUIRE(found.lower_bound >= reported);  // it has costs as they are, and not tamed ones
  } else {
    REQUIRE(found.lower_bound == reported);
  }
  if (mode == Mode::D) return;
  REQUIRE(found.objective.value() == Approx(result.objective).margin(1e-11 * size));
  REQUIRE(found.gap.value() >= 0);
}

}  // namespace

solver::Parameters small_budgets() {
  solver::Parameters parameters;
  const solver::Budgets budgets{
      .fast = {0, 10}, .annealing = {0, 30}, .bound = {0, 400}, .attempts = {0, 60}};
  parameters.problems.plain.budgets = parameters.problems.lifted.budgets = budgets;
  parameters.problems.absent.budgets = {{0, 10}, {}, {}, {0, 60}};
  parameters.dual.tightening.iterations = 3;
  parameters.modes.attempts.first_passes = 4;
  parameters.modes.attempts.passes_per_perturbation = 2;
  parameters.modes.best.patience = parameters.modes.best.patience_without_dual = {0, 1500};
  parameters.modes.best.least_gap_progress = parameters.modes.best.least_objective_progress = 0.2;
  parameters.modes.best.stall = 0.05;
  return parameters;
}

TracedResult traced_solve(const Graph& graph, Options options,
                          const solver::Parameters& parameters) {
  options.certificate = true;
  api::Session session(options, api::edges_to_solve(graph, options.mode), parameters);
  TracedResult result{session.solve(graph)};
  api::certify(graph, session.evidence().value(), options.mode, result);
  for (std::size_t place = 0; place < solver::kMilestones; ++place)
    result.times[place] = session.run().times_reached(static_cast<Milestone>(place));
  require_certified(graph, options.mode, result);
  return result;
}

Result certified_solve(const Graph& graph, Options options) {
  options.certificate = true;
  Result result = solve(graph, options);
  require_certified(graph, options.mode, result);
  return result;
}

CheckReport check_on_small_budgets(const Graph& graph, const Options& options) {
  return api::check_solve(api::edges_to_solve(graph, options.mode),
                          [&](api::Session& session) { return session.solve(graph); }, options,
                          {.parameters = small_budgets()});
}

void require_whole_mode(const TracedResult& result, Mode mode) {
  REQUIRE(result.status == Status::Finished);
  if (mode != Mode::Balanced && mode != Mode::Best) return;
  REQUIRE(result.times_reached(Milestone::Tightening) > 0);
  REQUIRE(result.times_reached(Milestone::Recombination) > 0);
  REQUIRE(result.times_reached(Milestone::Best) == int{mode == Mode::Best});
  if (mode == Mode::Best) REQUIRE(result.times_reached(Milestone::Annealing) > 0);
}

Options stopped_at(int polls, Options options) {
  options.interrupted = [left = std::make_shared<int>(polls)] { return --*left < 0; };
  return options;
}

}  // namespace lacut::test
