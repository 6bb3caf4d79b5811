#include <system_error>

#include "api/check/checked_engine.hpp"
#include "api/session.hpp"

namespace lacut {
namespace api {
namespace {

Tables tables_of(const Result& result) {
  Tables tables;
  add_vector(tables, "labels", result.labels);
  add_vector(tables, "bound", std::vector{result.lower_bound});
  return tables;
}

/// The reference solves on its own, which would show a fault that lies between the steps.
void compare_whole_solves(const Solve& solve, const Options& options, const Result& found,
                          CheckReport& report) {
  const auto was_cut_short = [](const Result& result) {
    return result.status == Status::TimeLimit || result.status == Status::Interrupted;
  };
  if (was_cut_short(found)) return;
  Options plain = options;
  plain.backend = Backend::Reference;
  plain.progress = {};
  Session reference(plain, 0);
  const Result expected = solve(reference);
  // A note that only one side has tells of a shortage.
  if (was_cut_short(expected) || expected.notes != found.notes) return;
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
                         const Options& options, const std::filesystem::path& operands_folder) {
  CheckReport report;
  report.backend = backend;
  report.unchecked = {"the order and the budgets of the operations, which both sides share",
                      "the rules for rounding and ties, which both sides share"};
  try {
    if (options.steps.contract) {
      report.unchecked = {"everything but the step \"contract\""};
      const Options checked = with_checked_kernel(options, report);
      Session session(checked, backend, std::move(engine));
      solve(session);
      return report;
    }
    Session session(options, backend, make_checked_engine(std::move(engine), report));
    const Result found = solve(session);
    if (options.steps.empty()) {
      compare_whole_solves(solve, options, found, report);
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
                        const std::filesystem::path& operands_folder) {
  return with_public_errors([&] {
    check_options(options);
    const BackendChoice choice = choose_backend(options, edges);
    CheckReport report = check_engine(make_engine(choice.backend, options), choice.backend, solve,
                                      options, operands_folder);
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
                          operands_folder);
}

}  // namespace lacut
