#include <system_error>

#include "api/check/checked_engine.hpp"
#include "api/session.hpp"
#include "graph/message.hpp"

namespace lacut {
namespace api {
namespace {

Tables tables_of(const Result& result) {
  Tables tables;
  add_vector(tables, "labels", result.labels);
  add_vector(tables, "bound", std::vector{result.lower_bound});
  return tables;
}

bool was_cut_short(const Result& result) {
  return result.status == Status::TimeLimit || result.status == Status::Interrupted;
}

/// `best` and `exact` may have no other end, and go through all of `balanced` first.
std::string why_incomplete(const Result& result, const solver::Run& run) {
  const bool was_in_last_part = run.times_reached(solver::Milestone::Best) > 0 ||
                                run.times_reached(solver::Milestone::Proof) > 0;
  if (!was_cut_short(result) || was_in_last_part) return "";
  return text(result.status == Status::TimeLimit ? "the time limit" : "an interruption",
              " ended the solve before it had run all its kinds of steps");
}

/// The reference solves on its own, which would show a fault that lies between the steps.
void compare_whole_solves(const Solve& solve, const solver::Run& run, const Result& found,
                          CheckReport& report) {
  const auto skip = [&](const char* reason) {
    report.unchecked.push_back(text("a whole solve on the reference, since ", reason));
  };
  if (was_cut_short(found)) return skip("this one was cut short");
  Options plain = run.options();
  plain.backend = Backend::Reference;
  plain.progress = {};
  Session reference(plain, 0, run.parameters());
  const Result expected = solve(reference);
  if (was_cut_short(expected)) return skip("that was cut short");
  // A note that only one side has tells of a shortage.
  if (expected.notes != found.notes) return skip("memory ran short");
  CheckedOperation whole{"whole solve",
                         report.operations.back().level,
                         report.operations.front().nodes,
                         found.edges,
                         0,
                         expected.seconds.solve};
  for (const CheckedOperation& operation : report.operations) whole.seconds += operation.seconds;
  report.operations.push_back(whole);
  require_equal(whole, tables_of(found), tables_of(expected), [] { return Tables{}; });
}

}  // namespace

CheckReport check_engine(std::unique_ptr<Engine> engine, Backend backend, const Solve& solve,
                         const Options& options, const CheckSettings& settings) {
  const std::filesystem::path& operands_folder = settings.operands_folder;
  CheckReport report;
  report.backend = backend;
  report.unchecked = {"the order and the budgets of the operations, which both sides share",
                      "the rules for rounding and ties, which both sides share"};
  try {
    if (options.steps.contract || options.steps.conflicted_walks) {
      report.unchecked = {"everything but your own products"};
      const Options checked = with_checked_kernels(options, report);
      Session session(checked, backend, std::move(engine), settings.parameters);
      report.incomplete = why_incomplete(solve(session), session.run());
      if (report.incomplete.empty()) report.incomplete = kernel_never_called(options.steps, report);
      return report;
    }
    if (backend == Backend::Reference)
      report.unchecked.emplace_back("any other back end: this is the reference itself");
    Session session(options, backend, make_checked_engine(std::move(engine), report),
                    settings.parameters);
    const Result found = solve(session);
    report.incomplete = why_incomplete(found, session.run());
    if (options.steps.empty()) {
      compare_whole_solves(solve, session.run(), found, report);
    } else {
      report.unchecked.emplace_back("your own steps, which have no one right result");
    }
  } catch (const Mismatch& mismatch) {
    report.mismatch = mismatch.what();
    if (operands_folder.empty()) return report;
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(operands_folder, reported_by_the_write);
    for (const Table& table : mismatch.tables) {
      report.files.push_back(operands_folder / (table.name + ".mtx"));
      write_matrix_market(report.files.back(), table);
    }
  }
  return report;
}

CheckReport check_solve(std::int64_t edges, const Solve& solve, const Options& options,
                        const CheckSettings& settings) {
  return with_public_errors([&] {
    check_options(options);
    const BackendChoice choice = choose_backend(options, edges);
    CheckReport report = check_engine(make_engine(choice.backend, options), choice.backend, solve,
                                      options, settings);
    if (options.backend == Backend::Auto && choice.backend != Backend::Cuda &&
        has_device(options.device)) {
      report.unchecked.push_back(
          "the GPU: " + (choice.note.empty()
                             ? "auto leaves this graph to the CPU, and the back end cuda does not"
                             : choice.note));
    }
    return report;
  });
}

}  // namespace api

CheckReport check(const Graph& graph, const Options& options,
                  const std::filesystem::path& operands_folder) {
  const auto solve = [&](api::Session& session) { return session.solve(graph); };
  return api::check_solve(api::edges_to_solve(graph, options.mode), solve, options,
                          {operands_folder});
}

}  // namespace lacut
