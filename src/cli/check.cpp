// lacut check
#include "lacut/check.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "cli/console.hpp"
#include "graph/message.hpp"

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

std::string verdict_of(const CheckReport& report) {
  const std::size_t count = report.operations.size();
  if (report.agrees()) return text("all ", count, " operations agree with the reference\n");
  if (report.mismatch.empty())
    return text("not checked: ", report.incomplete, " (", count, " operations were compared)\n");
  std::string verdict = text("MISMATCH in ", report.mismatch, '\n');
  for (const std::filesystem::path& file : report.files) verdict += "wrote " + file.string() + '\n';
  return verdict;
}

Json to_json(const CheckReport& report) {
  Json operations = Json::array();
  for (const CheckedOperation& op : report.operations) {
    operations.push_back({{"name", op.name},
                          {"level", op.level},
                          {"nodes", op.nodes},
                          {"entries", op.entries},
                          {"seconds", op.seconds},
                          {"reference_seconds", op.reference_seconds}});
  }
  Json files = Json::array();
  for (const std::filesystem::path& file : report.files) files.push_back(file.string());
  const char* failure = report.mismatch.empty() ? "not checked" : "mismatch";
  return {{"status", report.agrees() ? "agrees" : failure},
          {"agrees", report.agrees()},
          {"backend", to_string(report.backend)},
          {"mismatch", report.mismatch},
          {"incomplete", report.incomplete},
          {"unchecked", report.unchecked},
          {"files", files},
          {"operations", operations}};
}

}  // namespace

int run_check(const Arguments& arguments) {
  print_notes(arguments, notes_on_tuning(arguments));
  const CheckReport report = check(read_input(arguments), arguments.solving, arguments.operands);
  std::string left_out = "not checked:\n";
  for (const std::string& name : report.unchecked) left_out += "  " + name + '\n';
  if (arguments.json) {
    print_json(to_json(report));
  } else {
    print((arguments.quiet ? "" : table(report) + left_out) + verdict_of(report));
  }
  return report.agrees() ? kDone : kFailed;
}

}  // namespace lacut::cli
