// The subcommands, each with its parsed arguments. They return the exit status.
#pragma once

#include "lacut/generate.hpp"
#include "lacut/lacut.hpp"

namespace lacut::cli {

enum ExitStatus { kDone = 0, kFailed = 1, kWrongUsage = 2, kInterrupted = 130 };

struct Arguments {
  std::filesystem::path input;
  ReadOptions reading;
  std::optional<double> absent_cost;
  std::string objective;  ///< "cpm", "modularity", or empty
  std::optional<double> resolution;
  Options solving;
  std::vector<std::string> tuned;  ///< the flags that have set its tuning
  std::filesystem::path output;
  Format output_format = Format::Auto;
  std::filesystem::path labels;  ///< to start from, or to evaluate
  std::filesystem::path cut_edges;
  std::filesystem::path trace;
  std::filesystem::path certificate;
  std::filesystem::path operands;
  GraphKind kind = GraphKind::Grid2d;
  GeneratorOptions generating;
  bool json = false;
  bool quiet = false;
};

inline bool writes_to_standard_output(const Arguments& arguments) {
  return arguments.output == "-" || arguments.cut_edges == "-" || arguments.trace == "-" ||
         arguments.certificate == "-";
}

int run_solve(const Arguments& arguments);
int run_verify(const Arguments& arguments);
int run_check(const Arguments& arguments);
int run_eval(const Arguments& arguments);
int run_convert(const Arguments& arguments);
int run_generate(const Arguments& arguments);
int run_backends(const Arguments& arguments);

}  // namespace lacut::cli
