// lacut solve
#include <iomanip>
#include <iostream>
#include <sstream>
#include <system_error>

#include "api/phase_times.hpp"
#include "cli/console.hpp"
#include "cli/watch.hpp"
#include "cpu/clock.hpp"
#include "graph/graph_data.hpp"
#include "io/text/output_file.hpp"

namespace lacut::cli {
namespace {

struct Outcome {
  Result result;
  Mode mode;
  const Graph& graph;
  double read_seconds;
  std::vector<std::string> notes;
};

Json to_json(const Outcome& outcome) {
  const Result& result = outcome.result;
  Json seconds = Json::object({{"read", outcome.read_seconds}});
  for (const auto& [name, total] : api::phase_times(result.seconds)) seconds[name] = total;
  Json json = {{"objective", result.objective},  // NaN is written as null
               {"lower_bound", result.lower_bound},
               {"gap", result.gap()},
               {"status", to_string(result.status)},
               {"clusters", outcome.mode == Mode::D ? Json() : Json(result.clusters)},
               {"nodes", outcome.graph.nodes()},
               {"edges", result.edges},
               {"merged_edges", result.merged_edges},
               {"self_loops", result.self_loops},
               {"mode", to_string(outcome.mode)},
               {"backend", to_string(result.backend)},
               {"threads", result.threads},
               {"seconds", seconds},
               {"read_as", outcome.graph.read_as()},
               {"notes", outcome.notes},
               {"warnings", outcome.graph.warnings()}};
  if (result.quality_bound) {
    json["quality"] = result.quality ? Json(*result.quality) : Json();
    json["quality_bound"] = *result.quality_bound;
  }
  if (result.certificate) json["certified_bound"] = result.certificate->lower_bound();
  return json;
}

std::string summary(const Outcome& outcome) {
  const Result& result = outcome.result;
  std::ostringstream out;
  out << std::setprecision(12) << "read as      " << outcome.graph.read_as() << "\ngraph        "
      << outcome.graph.nodes() << " nodes, " << result.edges << " edges";
  if (result.merged_edges > 0)
    out << "; " << result.merged_edges << " parallel or reverse edges summed";
  if (result.self_loops > 0)
    out << "; " << result.self_loops << (result.quality ? " self-loops" : " self-loops ignored");
  if (outcome.mode != Mode::D) {
    out << "\nclusters     " << result.clusters << "\nobjective    " << result.objective;
  }
  if (result.quality && result.quality_bound)
    out << "\nquality      " << *result.quality << ", and at most " << *result.quality_bound;
  out << "\nlower bound  " << result.lower_bound << std::setprecision(3);
  if (outcome.mode != Mode::D) {
    out << "\ngap          " << result.gap();
    if (result.objective != 0)
      out << " (" << 100 * result.gap() / std::abs(result.objective) << " %)";
  }
  out << "\nstatus       " << to_string(result.status) << "\ntime         " << result.seconds.solve
      << " s in mode " << to_string(outcome.mode) << " on " << to_string(result.backend) << " with "
      << result.threads << (result.threads == 1 ? " thread" : " threads") << ", after "
      << outcome.read_seconds << " s of reading\n";
  return out.str();
}

void check_outputs(const Arguments& arguments) {
  std::vector<std::filesystem::path> taken;
  const auto claim = [&](const std::filesystem::path& path) {
    if (path == "-" || io::system::is_stream(path)) return;
    std::error_code left_to_the_open;
    const std::filesystem::path place = io::system::resolve(path, left_to_the_open);
    const auto is_same = [&](const auto& other) { return io::system::is_same_place(place, other); };
    if (!place.empty() && std::ranges::any_of(taken, is_same)) {
      throw FileError(path.string() + " is named twice: one of its contents would be lost");
    }
    taken.push_back(place);
  };
  claim(arguments.input);
  for (const std::filesystem::path& path :
       {arguments.output, arguments.cut_edges, arguments.trace, arguments.certificate}) {
    if (path.empty()) continue;
    claim(path);
    io::OutputFile::check_place(path);
  }
}

}  // namespace

int run_solve(const Arguments& arguments) {
  const double start = la::cpu::now();
  check_outputs(arguments);
  const Graph graph = read_input(arguments);
  const std::vector<Node> initial =
      arguments.labels.empty() ? std::vector<Node>() : read_input_labels(arguments, graph);
  const double read_seconds = la::cpu::now() - start;

  Options options = arguments.solving;
  options.initial_labels = initial;
  options.certificate = !arguments.certificate.empty();
  options.time_limit = std::max(options.time_limit - read_seconds, 0.0);
  const Watch watch(arguments, options);
  Outcome outcome{solve(graph, options), options.mode, graph, read_seconds, graph.notes()};
  Result& result = outcome.result;
  if (const std::string hint = detail::hint_without_repulsion(graph); !hint.empty())
    result.notes.push_back(hint);
  std::ranges::copy(notes_on_tuning(arguments), std::back_inserter(result.notes));
  print_notes(arguments, result.notes);
  outcome.notes.insert(outcome.notes.end(), result.notes.begin(), result.notes.end());

  if (!arguments.output.empty()) write_labels(arguments.output, graph, result.labels);
  if (!arguments.cut_edges.empty()) write_cut_edges(arguments.cut_edges, graph, result.labels);
  if (result.certificate) result.certificate->write(arguments.certificate);
  if (!arguments.trace.empty()) watch.write_trace(arguments.trace);

  if (arguments.json) {
    print_json(to_json(outcome));
  } else if (!arguments.quiet && writes_to_standard_output(arguments)) {
    std::cerr << summary(outcome);
  } else if (!arguments.quiet) {
    print(summary(outcome));
  }
  return result.status == Status::Interrupted ? kInterrupted : kDone;
}

}  // namespace lacut::cli
