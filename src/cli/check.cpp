// lacut check
#include "lacut/check.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "cli/console.hpp"

namespace lacut::cli {
namespace {

/// The refining modes make thousands of calls, so each operation gets one row with its first sizes.
std::vector<CheckedOperation> totals_by_name(const std::vector<CheckedOperation>& operations) {
  std::vector<CheckedOperation> totals;
  for (const CheckedOperation& operation : operations) {
    const auto total = std::ranges::find(totals, operation.name, &CheckedOperation::name);
    if (total == totals.end()) {
      totals.push_back(operation);
    } else {
      total->seconds += operation.seconds;
      total->reference_seconds += operation.reference_seconds;
    }
  }
  return totals;
}

std::string table(const CheckReport& report) {
  constexpr std::size_t kMostRows = 500;
  const bool is_summed = report.operations.size() > kMostRows;
  std::ostringstream out;
  const auto row = [&](const auto& name, const auto&... cells) {
    constexpr int kWidth = 14;
    constexpr int kNameWidth = 20;
    out << std::left << std::setw(kNameWidth) << name << std::right;
    (out << ...
         << (std::ostringstream() << std::fixed << std::setprecision(3) << std::setw(kWidth)
                                  << cells)
                .str());
    out << '\n';
  };
  row("operation", "level", "nodes", "entries", std::string(to_string(report.backend)) + " ms",
      "reference ms");
  for (const CheckedOperation& op :
       is_summed ? totals_by_name(report.operations) : report.operations) {
    row(op.name, op.level, op.nodes, op.entries, 1e3 * op.seconds, 1e3 * op.reference_seconds);
  }
  if (is_summed) out << "(sizes are those of the first call, and times are summed over all)\n";
  return out.str();
}

}  // namespace

int run_check(const Arguments& arguments) {
  const CheckReport report = check(read_input(arguments), arguments.solving, arguments.operands);
  std::string verdict =
      "all " + std::to_string(report.operations.size()) + " operations agree with the reference\n";
  if (!report.mismatch.empty()) verdict = "MISMATCH in " + report.mismatch + '\n';
  for (const std::filesystem::path& file : report.files) verdict += "wrote " + file.string() + '\n';
  std::string unchecked = "not checked:\n";
  for (const std::string& name : report.unchecked) unchecked += "  " + name + '\n';
  print(arguments.quiet ? verdict : table(report) + unchecked + verdict);
  return report.mismatch.empty() ? kDone : kFailed;
}

}  // namespace lacut::cli
