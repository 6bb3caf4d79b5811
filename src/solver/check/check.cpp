#include <system_error>

#include "solver/api/session.hpp"
#include "solver/backends/engines.hpp"
#include "solver/check/checked_steps.hpp"

namespace lacut {
namespace solver {
namespace {

class CheckedEngine final : public Engine {
 public:
  CheckedEngine(std::unique_ptr<Engine> engine, std::vector<CheckedOperation>& log)
      : engine_(std::move(engine)), steps_(*engine_, log) {}

  la::Memory& memory() override { return engine_->memory(); }
  Steps& steps() override { return steps_; }
  Bookkeeping& books() override { return engine_->books(); }

 private:
  std::unique_ptr<Engine> engine_;
  CheckedSteps steps_;
};

}  // namespace

CheckReport check_engine(std::unique_ptr<Engine> engine, Backend backend, const Graph& graph,
                         const Options& options, const std::filesystem::path& operands_folder) {
  CheckReport report;
  report.backend = backend;
  try {
    Session(options, backend, std::make_unique<CheckedEngine>(std::move(engine), report.operations))
        .solve(graph);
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

}  // namespace solver

CheckReport check(const Graph& graph, const Options& options,
                  const std::filesystem::path& operands_folder) {
  return solver::with_public_errors([&] {
    solver::check_options(options);
    const Backend backend = solver::choose_backend(options);
    return solver::check_engine(solver::make_engine(backend, options), backend, graph, options,
                                operands_folder);
  });
}

}  // namespace lacut
