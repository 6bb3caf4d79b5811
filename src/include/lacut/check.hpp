// A back end against the reference, operation by operation, on your own graph.
#pragma once

#include <filesystem>

#include "lacut/solve.hpp"

namespace lacut {

struct CheckedOperation {
  std::string name;
  int level;  ///< the contractions made before it
  Node nodes;
  std::int64_t entries;  ///< of its main operand
  double seconds;
  double reference_seconds;
};

struct CheckReport {
  Backend backend = Backend::Auto;
  std::vector<CheckedOperation> operations;  ///< up to and including one that differs
  std::string mismatch;                      ///< the first operation and entry that differ, or ""
  std::vector<std::filesystem::path> files;  ///< its operands and results, if they were written
  /// What was not compared, mostly because both sides run the same code for it.
  std::vector<std::string> unchecked;
  /// Why the check proves nothing, such as a time limit or a kernel that was never called, or "".
  std::string incomplete{};

  bool agrees() const { return mismatch.empty() && incomplete.empty(); }
};

/// Solves with `options`, on what `solve` would run, and gives each step's operands to the
/// reference too. Unless that solve is cut short, it is then compared with a whole one on the
/// reference. On a mismatch it stops, and writes Matrix Market files into `operands_folder` unless
/// that is empty. With a step `contract` or `conflicted_walks` in the options, it compares those
/// kernels with the reference on every level instead.
LACUT_API CheckReport check(const Graph& graph, const Options& options = {},
                            const std::filesystem::path& operands_folder = {});

}  // namespace lacut
