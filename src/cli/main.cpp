// The command line: flags, and the exit status.
#include <CLI/CLI.hpp>
#include <iostream>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/system/system.hpp"
#include "io/system/files.hpp"

namespace lacut::cli {
namespace {

/// An option whose value one of the library's parsers reads.
template <class Enum>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, Enum& value,
                        Enum (*parse)(std::string_view), const std::string& help) {
  const auto assign = [&value, parse, flag](const std::string& name) {
    try {
      value = parse(name);
    } catch (const InvalidInput& error) {
      throw CLI::ValidationError(flag, error.what());
    }
  };
  return app.add_option_function<std::string>(flag, assign, help)->type_name("NAME");
}

CLI::Option* add_path(CLI::App& app, const std::string& flag, std::filesystem::path& path,
                      const std::string& help) {
  const auto assign = [&path](const std::string& name) { path = io::system::path_from_utf8(name); };
  return app.add_option_function<std::string>(flag, assign, help);
}

template <class T>
CLI::Validator between(T least, T most) {
  // CLI11's own range lets NaN through.
  const auto check = [=](const std::string& text) {
    std::ostringstream message;
    double value = 0;
    if (!(std::istringstream(text) >> value) || value < least || value > most) {
      message << text << " is not a number from " << least << " to " << most;
    }
    return message.str();
  };
  return {check, ""};
}

char parse_separator(std::string_view name) {
  if (name == "tab" || name == "\\t") return '\t';
  if (name == "blank" || name == "space") return ' ';
  if (name.size() != 1) throw InvalidInput("give one character, tab or blank");
  return name[0];
}

void add_absent_pairs(CLI::App& app, Arguments& arguments) {
  CLI::App& group = *app.add_option_group("The pairs that are not listed");
  CLI::Option* objective =
      group.add_option("--objective", arguments.objective, "Maximise this on a network of weights")
          ->check(CLI::IsMember({"cpm", "modularity"}));
  group
      .add_option("--resolution", arguments.resolution,
                  "A higher one gives more clusters (modularity: 1; cpm needs one)")
      ->check(between(0.0, 1e60))
      ->needs(objective);
  group.add_option("--absent-cost", arguments.absent_cost, "The cost of each such pair, at most 0")
      ->check(between(-1e270, 0.0))
      ->excludes(objective);
}

void add_input(CLI::App& app, Arguments& arguments) {
  ReadOptions& reading = arguments.reading;
  add_path(app, "FILE", arguments.input, "The graph, plain or gzipped; - is standard input")
      ->required();
  CLI::App& group = *app.add_option_group("Reading");
  add_choice(group, "--format", reading.format, parse_format,
             "multicut, edges, csv, mtx, metis, npy, matrix, pajek, dimacs or triangle (default: "
             "found from the content)");
  group.add_option_function<std::string>(
      "--columns",
      [&](const std::string& list) {
        std::istringstream names(list);
        for (std::string name; std::getline(names, name, ',');) reading.columns.push_back(name);
      },
      "U,V,COST as header names or numbers from 1; U,V for pairs of cost 1");
  add_choice(group, "--separator", reading.separator, parse_separator,
             "Of a table: one character, tab or blank (default: found from the content)");
  group
      .add_option_function<std::string>(
          "--header", [&](const std::string& answer) { reading.header = answer == "yes"; },
          "Whether a table has one (default: found from the content)")
      ->check(CLI::IsMember({"yes", "no"}));
  group.add_option("--encoding", reading.encoding,
                   "Such as cp1251 (default: found from the content)");
  group
      .add_option_function<std::string>(
          "--decimal", [&](const std::string& mark) { reading.decimal = mark[0]; },
          "The decimal mark")
      ->check(CLI::IsMember({".", ","}));
  CLI::Option* probabilities = group.add_flag("--probabilities", reading.probabilities,
                                              "Values are probabilities of belonging together");
  group.add_option("--bias", reading.bias, "The probability that costs 0 (default: 0.5)")
      ->check(between(1e-9, 1 - 1e-9))
      ->needs(probabilities);
  add_absent_pairs(app, arguments);
  app.add_option("--threads", arguments.solving.threads, "Default: one for each core")
      ->check(between(0, 1024));
  app.add_flag("-q,--quiet", arguments.quiet, "No summary, notes or progress, but still warnings");
}

void add_tuning(CLI::App& app, Arguments& arguments) {
  Tuning& tuning = arguments.solving.tuning;
  constexpr int kMany = 1'000'000;
  CLI::App& group = *app.add_option_group("The paper's modes");
  const auto add = [&](const char* flag, auto& value, const char* help, double least, double most) {
    group.add_option(flag, value, help)
        ->check(between(least, most))
        ->each([&arguments, flag](const std::string&) { arguments.tuned.emplace_back(flag); });
  };
  add("--cycle-length", tuning.cycle_length, "Longest cycle on the input (5)", 3, 5);
  add("--iterations", tuning.iterations, "Message passes after each cycle search (10)", 0, kMany);
  add("--sweeps", tuning.sweeps, "Repeats of that first stage (1; D 5)", 0, kMany);
  add("--contracted-cycle-length", tuning.contracted_cycle_length,
      "Longest cycle after a contraction (PD 3, PD+ 5)", 3, 5);
  add("--contracted-iterations", tuning.contracted_iterations,
      "Message passes after a contraction (PD 5, PD+ 10)", 0, kMany);
  add("--matching-floor", tuning.matching_floor,
      "Ignore edges below this share of the mean attraction (0.05)", 0, kMany);
  add("--matching-share", tuning.matching_share,
      "Use the forest below this many pairs per node (0.1)", 0, 1);
  add("--handshake-rounds", tuning.handshake_rounds, "Rounds in one matching (1)", 1, kMany);
  add("--neighbours", tuning.neighbours,
      "Strongest edges per node in the cycle search (by size; 0: all)", 0, kMany);
  add("--triangle-budget", tuning.triangles_per_repulsive_edge,
      "Triangles per repulsive edge in one search (2; 0: no limit)", 0, kMany);
}

void add_solving(CLI::App& app, Arguments& arguments, const std::string& default_mode) {
  Options& options = arguments.solving;
  add_choice(app, "--mode", options.mode, parse_mode,
             "fast, balanced, best, exact, or the paper's P, PD, PD+ and D (default: " +
                 default_mode + ")");
  add_choice(app, "--backend", options.backend, parse_backend,
             "auto, cpu, cuda, graphblas or reference");
  app.add_option("--time-limit", options.time_limit,
                 "Seconds, after which the best so far is returned")
      ->check(between(0.0, 1e12));
  app.add_option("--seed", options.seed, "Settles ties (default: 0)")->check(between(0.0, 0x1p64));
  app.add_option("--device", options.device, "The CUDA device (default: 0)")
      ->check(between(0, 1024));
  app.add_option("--min-device-edges", options.min_device_edges,
                 "With auto, smaller graphs and levels go to the CPU (default: graphs of a few "
                 "million edges, levels of about 100000)")
      ->check(between(0.0, 1e18));
  add_choice(app, "--spgemm", options.spgemm, parse_spgemm,
             "Force alg1, alg2, alg3 or sort on cuda");
  add_tuning(app, arguments);
}

void check_solve_usage(const Arguments& arguments) {
  const Mode mode = arguments.solving.mode;
  if (mode == Mode::D && !(arguments.output.empty() && arguments.cut_edges.empty())) {
    throw CLI::ValidationError("--mode D", "gives a bound alone, and no labels to write");
  }
  const bool refines =
      mode == Mode::Fast || mode == Mode::Balanced || mode == Mode::Best || mode == Mode::Exact;
  if (!arguments.labels.empty() && !refines) {
    throw CLI::ValidationError("--init",
                               "needs a mode that refines: fast, balanced, best or exact");
  }
  if (arguments.json && writes_to_standard_output(arguments)) {
    throw CLI::ValidationError("--json", "needs standard output for itself");
  }
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "lacut " + std::string(version()));
    app_.require_subcommand(1);
    app_.allow_windows_style_options(false);
    add_solve();
    add_verify();
    add_check();
    add_tools();
  }

  int run(const std::vector<std::string>& words) {
    try {
      app_.parse(std::vector(words.rbegin(), words.rend()));  // CLI11 takes them from the back
      if (arguments_.objective == "cpm" && !arguments_.resolution)
        throw CLI::RequiresError("--objective cpm", "--resolution");
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? kDone : kWrongUsage;
    }
    return command_(arguments_);
  }

 private:
  using Command = int (*)(const Arguments&);

  CLI::App& add_command(const std::string& name, const std::string& help, Command command) {
    return *app_.add_subcommand(name, help)->preparse_callback([this, command](std::size_t) {
      command_ = command;
      if (command == run_check) arguments_.solving.mode = Mode::PD;
    });
  }

  void add_solve() {
    CLI::App& solve = add_command("solve", "Cluster a graph, and bound the optimum", run_solve);
    add_input(solve, arguments_);
    add_path(solve, "-o,--output", arguments_.output,
             "Write `node cluster` lines, or .csv or .npy");
    add_path(solve, "--cut-edges", arguments_.cut_edges, "Write `u v cut` for each input edge");
    add_path(solve, "--init", arguments_.labels, "Refine these labels");
    add_path(solve, "--trace", arguments_.trace, "Write objective and bound at each level, as CSV");
    add_path(solve, "--certificate", arguments_.certificate,
             "Write evidence for the bound, which `verify` checks");
    solve.add_flag("--json", arguments_.json, "Print the result as one JSON object");
    add_solving(solve, arguments_, "balanced");
    solve.callback([this] { check_solve_usage(arguments_); });
  }

  void add_verify() {
    CLI::App& verify = add_command("verify", "Check the certificate of a bound", run_verify);
    add_input(verify, arguments_);
    add_path(verify, "PROOF", arguments_.certificate, "As `solve --certificate` writes it")
        ->required();
    add_path(verify, "--labels", arguments_.labels, "Also give the objective and the gap of these");
    verify.add_flag("--json", arguments_.json, "Print one JSON object");
  }

  void add_check() {
    CLI::App& check =
        add_command("check", "Compare a back end with the reference, step by step", run_check);
    add_input(check, arguments_);
    add_path(check, "--operands", arguments_.operands, "A folder for the operands of a mismatch");
    check.add_flag("--json", arguments_.json, "Print the report as one JSON object");
    add_solving(check, arguments_, "PD");
  }

  void add_tools() {
    const std::string formats =
        "multicut, edges, csv, mtx, metis or npy (default: by the name's ending)";
    CLI::App& eval = add_command("eval", "Give the objective of any clustering", run_eval);
    add_input(eval, arguments_);
    add_path(eval, "LABELS", arguments_.labels, "As `solve -o` writes them")->required();
    eval.add_flag("--json", arguments_.json, "Print one JSON object");

    CLI::App& convert = add_command("convert", "Write a graph in another format", run_convert);
    add_input(convert, arguments_);
    add_path(convert, "OUT", arguments_.output, "The new file")->required();
    add_choice(convert, "--to", arguments_.output_format, parse_format, formats);

    GeneratorOptions& generating = arguments_.generating;
    CLI::App& generate = add_command("generate", "Write a seeded random graph", run_generate);
    add_choice(generate, "KIND", arguments_.kind, parse_graph_kind,
               "grid2d, grid3d, planted or powerlaw")
        ->required();
    add_path(generate, "-o,--output", arguments_.output, "The new file; - is standard output")
        ->required();
    generate
        .add_option_function<double>(
            "--edges", [&](double edges) { generating.edges = static_cast<std::int64_t>(edges); },
            "About this many (default: 1e5)")
        ->check(between(0.0, 1e9));
    generate.add_option("--noise", generating.noise, "Spread of the costs about ±1 (default: 0.6)")
        ->check(between(0.0, 1e6));
    generate.add_option("--seed", generating.seed, "Default: 0")->check(between(0.0, 0x1p64));
    generate.add_flag("-q,--quiet", arguments_.quiet, "No notes");
    add_choice(generate, "--to", arguments_.output_format, parse_format, formats);

    add_command("backends", "Show which back ends and modes are usable, and how to get the others",
                run_backends)
        .add_flag("--json", arguments_.json, "Print a JSON array");
  }

  CLI::App app_{"Minimum-cost multicut (correlation clustering) by sparse linear algebra", "lacut"};
  Arguments arguments_;
  Command command_ = nullptr;
};

}  // namespace
}  // namespace lacut::cli

int main(int argc, char** argv) {
  lacut::cli::system::prepare_output();
  try {
    return lacut::cli::CommandLine().run(lacut::cli::system::arguments(argc, argv));
  } catch (const std::bad_alloc&) {
    std::cerr << "lacut: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "lacut: " << error.what() << '\n';
  }
  return lacut::cli::kFailed;
}
