// Runs each step twice, on a back end and on the reference, and compares the results exactly.
// No step is cut short, since that would reach the two sides at different points.
#pragma once

#include "api/check/table.hpp"
#include "api/session.hpp"
#include "lacut/check.hpp"

namespace lacut::api {

/// Ends the solve at the first difference.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;

  Tables tables;  ///< the operands, and both results
};

/// Throws Mismatch at the first entry that differs.
void require_equal(const CheckedOperation& operation, Tables found, Tables expected,
                   const std::function<Tables()>& operands);

std::unique_ptr<Engine> make_checked_engine(std::unique_ptr<Engine> engine, CheckReport& report);

/// The same options, whose steps `contract` and `conflicted_walks` are compared with the reference
/// in each call.
Options with_checked_kernels(Options options, CheckReport& report);
/// Names one of those that the report has no call of, or is empty.
std::string kernel_never_called(const Steps& steps, const CheckReport& report);

/// A solve that leaves the labels in its result.
using Solve = std::function<Result(Session&)>;

struct CheckSettings {
  std::filesystem::path operands_folder{};
  solver::Parameters parameters{};
};

/// `lacut::check` for any problem of so many edges.
CheckReport check_solve(std::int64_t edges, const Solve& solve, const Options& options,
                        const CheckSettings& settings);

/// The same on any engine.
CheckReport check_engine(std::unique_ptr<Engine> engine, Backend backend, const Solve& solve,
                         const Options& options, const CheckSettings& settings);

}  // namespace lacut::api
