// A user's contraction against the reference's, on every level of a solve.
#include "api/check/checked_engine.hpp"
#include "reference/steps.hpp"
#include "solver/host/rows.hpp"
#include "solver/modes/user_steps.hpp"

namespace lacut::api {

Options with_checked_kernel(Options options, CheckReport& report) {
  options.steps.contract = [kernel = options.steps.contract, &report](
                               const CompressedRows& a, std::span<const Node> labels) {
    reference::SerialEngine reference;
    const la::Matrix matrix = solver::uploaded(reference.memory(), a);
    const la::Partition k{{reference.memory(), labels}, std::ranges::max(labels) + 1};
    const double start = la::cpu::now();
    CompressedRows found = kernel(a, labels);
    const double between = la::cpu::now();
    const la::Matrix product = reference.steps().contraction->contract(matrix, k).off_diagonal;
    report.operations.push_back({"contraction", static_cast<int>(report.operations.size()),
                                 matrix.rows(), matrix.entries(), between - start,
                                 la::cpu::now() - between});

    const CompressedRows expected{product.offsets.download(), product.columns.download(),
                                  product.values.download()};
    const auto tables_of = [&](const CompressedRows& rows) {
      return Tables{{"KtAK", k.clusters, k.clusters, solver::entries_of_product(rows, k.clusters)}};
    };
    require_equal(report.operations.back(), tables_of(found), tables_of(expected), [&] {
      Tables operands;
      add_tables(operands, matrix);
      add_tables(operands, k);
      return operands;
    });
    return found;
  };
  return options;
}

}  // namespace lacut::api
