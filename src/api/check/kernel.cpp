// A user's products against the reference's, on every level of a solve.
#include "api/check/checked_engine.hpp"
#include "graph/message.hpp"
#include "reference/steps.hpp"
#include "solver/host/rows.hpp"
#include "solver/modes/user_steps.hpp"

namespace lacut::api {
namespace {

struct Kernel {
  const char* step;
  const char* operation;
  const char* product;
};
constexpr Kernel kContraction{"contract", "contraction", "KtAK"};
constexpr Kernel kWalks{"conflicted_walks", "conflicted walks", "W"};

struct KernelChecker {
  CheckReport& report;
  std::shared_ptr<int> level = std::make_shared<int>(0);

  /// Returns what users() does, unless that differs from expected(the reference's steps, A).
  template <class Operand, class Users, class Expected>
  CompressedRows compared(const Kernel& kernel, const CompressedRows& a, const Operand& operand,
                          Users users, Expected expected) const {
    reference::SerialEngine reference;
    const la::Matrix matrix = solver::uploaded(reference.memory(), a);
    const double start = la::cpu::now();
    CompressedRows found = users();
    const double between = la::cpu::now();
    const la::Matrix product = expected(reference.steps(), matrix);
    report.operations.push_back({kernel.operation, *level, matrix.rows(), matrix.entries(),
                                 between - start, la::cpu::now() - between});

    const auto tables_of = [&, order = product.rows()](const CompressedRows& rows) {
      return Tables{
          {kernel.product, order, order, solver::entries_of_product(kernel.step, rows, order)}};
    };
    const CompressedRows right{product.offsets.download(), product.columns.download(),
                               product.values.download()};
    require_equal(report.operations.back(), tables_of(found), tables_of(right), [&] {
      Tables operands;
      add_tables(operands, matrix);
      add_tables(operands, operand);
      return operands;
    });
    return found;
  }
};

}  // namespace

Options with_checked_kernels(Options options, CheckReport& report) {
  const KernelChecker checker{report};
  const Steps own = options.steps;
  options.steps.context = [checker, own](const StepContext& context) {
    *checker.level = context.level;
    if (own.context) own.context(context);
  };
  if (own.contract) {
    options.steps.contract = [checker, own](const CompressedRows& a, std::span<const Node> labels) {
      const la::Partition k{{la::heap(), labels}, std::ranges::max(labels) + 1};
      const auto expected = [&](solver::StepSet& steps, const la::Matrix& matrix) {
        return steps.contraction->contract(matrix, k).off_diagonal;
      };
      return checker.compared(
          kContraction, a, k, [&] { return own.contract(a, labels); }, expected);
    };
  }
  if (own.conflicted_walks) {
    options.steps.conflicted_walks = [checker, own](const CompressedRows& a, int hops) {
      const auto expected = [&](solver::StepSet& steps, const la::Matrix& matrix) {
        return steps.dual->count_conflicts(matrix, {.longest = hops + 1});
      };
      return checker.compared(
          kWalks, a, hops, [&] { return own.conflicted_walks(a, hops); }, expected);
    };
  }
  return options;
}

std::string kernel_never_called(const Steps& steps, const CheckReport& report) {
  const auto is_missing = [&](const Kernel& kernel) {
    return std::ranges::count(report.operations, kernel.operation, &CheckedOperation::name) == 0;
  };
  const char* missing = nullptr;
  if (steps.conflicted_walks && is_missing(kWalks)) missing = kWalks.step;
  if (steps.contract && is_missing(kContraction)) missing = kContraction.step;
  return missing != nullptr ? text("the step \"", missing, "\" was never called in this solve")
                            : "";
}

}  // namespace lacut::api
