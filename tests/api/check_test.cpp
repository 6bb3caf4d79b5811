// That `check` finds faults, and looks at everything.
#include <set>

#include "api/check/checked_engine.hpp"
#include "api/relay.hpp"
#include "reference/steps.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/modes.hpp"

namespace lacut::test {
namespace {

/// The reference, but for one wrong result in one call of one operation.
class FaultyEngine final : public solver::Engine {
 public:
  FaultyEngine(std::string operation, int call)
      : operation_(std::move(operation)), calls_left_(call) {}

  la::Memory& memory() override { return la::heap(); }
  solver::StepSet& steps() override { return steps_; }

  template <class Subject, class Operation, class... Arguments>
  auto call(const char* name, Subject& subject, Subject& /*same*/, Operation operation,
            Arguments&&... arguments) {
    auto result = (subject.*operation)(std::forward<Arguments>(arguments)...);
    if (name == operation_ && --calls_left_ == 0) spoil(result);
    return result;
  }

 private:
  static void spoil(la::Contraction& product) { product.off_diagonal.values[0] += 1; }
  static void spoil(la::Partition& k) { ++k.clusters; }
  static void spoil(double& value) { value += 1; }
  static void spoil(auto& /*other*/) { FAIL("no fault is known for this result"); }

  std::string operation_;
  int calls_left_;
  reference::SerialEngine serial_;
  solver::StepSet steps_ = api::relayed_steps(*this, serial_.steps(), serial_.steps());
};

api::Solve solve_of(const Graph& graph) {
  return [graph](api::Session& session) { return session.solve(graph); };
}

}  // namespace

TEST_CASE("check finds a planted fault, and writes its operands") {
  const Folder folder;
  const CheckReport report =
      api::check_engine(std::make_unique<FaultyEngine>("contraction", 2), Backend::Cpu,
                        solve_of(generate(GraphKind::Grid2d, {.edges = 500})), {.mode = Mode::P},
                        {folder / "operands"});
  CHECK_THAT(report.mismatch, mentions("contraction at level 1: KtAK(0, "));
  REQUIRE(report.files.size() == 4);
  CHECK(read_graph(folder / "operands/A.mtx").nodes() == report.operations.back().nodes);
}

TEST_CASE("check finds faults in the small operations too") {
  const std::string name = GENERATE("renumber", "rollback", "cut cost", "objective", "singletons");
  const CheckReport report =
      api::check_engine(std::make_unique<FaultyEngine>(name, 1), Backend::Cpu,
                        solve_of(random_graph(60, 300, Costs::Whole, 1)), {.mode = Mode::Fast}, {});
  CHECK_THAT(report.mismatch, mentions(name + " at level"));
}

TEST_CASE("check ends with a whole solve on the reference") {
  const Graph graph = random_graph(30, 100, Costs::WithConstraints, 1);
  const CheckReport report = check(graph, {.mode = Mode::PD, .backend = Backend::Cpu});
  CHECK(report.mismatch.empty());
  CHECK(report.operations.back().name == "whole solve");
}

TEST_CASE("a check that is cut short vouches for nothing, unless best was in its last part") {
  const Graph graph = random_graph(60, 300, Costs::Fractions, 1);
  for (const Mode mode : {Mode::P, Mode::Balanced, Mode::Best}) {
    const CheckReport report = check(graph, {.mode = mode, .time_limit = 0});
    CHECK(report.mismatch.empty());
    CHECK_THAT(report.incomplete, mentions("the time limit ended the solve"));
    CHECK(!report.agrees());
  }
  int polls = 0;
  traced_solve(graph, {.mode = Mode::Best, .interrupted = [&] { return ++polls < 0; }});
  const CheckReport late =
      check_on_small_budgets(graph, stopped_at(polls * 2 / 3, {.mode = Mode::Best}));
  CHECK(late.agrees());
  CHECK_THAT(late.unchecked.back(),
             mentions("a whole solve on the reference, since this one was cut short"));
}

TEST_CASE("a kernel that was never called is not checked") {
  Options options{.mode = Mode::P};
  options.steps.contract = [](const CompressedRows& a, std::span<const Node>) { return a; };
  CHECK_THAT(check(graph_of({{0, 1, -1}}), options).incomplete, mentions("never called"));
}

}  // namespace lacut::test
