// lacut eval, convert, generate and backends
#include <iomanip>
#include <iostream>
#include <sstream>

#include "api/backends/libraries.hpp"
#include "cli/console.hpp"
#include "io/text/output_file.hpp"

namespace lacut::cli {

int run_eval(const Arguments& arguments) {
  const Graph graph = read_input(arguments);
  const Evaluation evaluation = evaluate(graph, read_input_labels(arguments, graph));
  if (arguments.json) {
    Json json = {{"objective", evaluation.objective},
                 {"clusters", evaluation.clusters},
                 {"nodes", graph.nodes()},
                 {"cut_edges", evaluation.cut_edges},
                 {"broken_constraints", evaluation.broken_constraints},
                 {"disconnected_clusters", evaluation.disconnected_clusters},
                 {"read_as", graph.read_as()},
                 {"warnings", graph.warnings()}};
    if (evaluation.quality) json["quality"] = *evaluation.quality;
    print_json(json);
  } else {
    print(text("objective    ", evaluation.objective, "\nclusters     ", evaluation.clusters,
               "\ncut edges    ", evaluation.cut_edges, "\nread as      ", graph.read_as(), '\n',
               evaluation.quality ? text("quality      ", *evaluation.quality, '\n') : ""));
  }
  if (evaluation.broken_constraints > 0) {
    std::cerr << "lacut: the labels break " << evaluation.broken_constraints
              << " must-link or cannot-link edges\n";
  }
  if (evaluation.disconnected_clusters > 0) {
    std::cerr << "lacut: " << evaluation.disconnected_clusters
              << " clusters are not connected by base edges\n";
  }
  return evaluation.broken_constraints + evaluation.disconnected_clusters > 0 ? kFailed : kDone;
}

int run_convert(const Arguments& arguments) {
  io::OutputFile::check_place(arguments.output);
  print_notes(arguments,
              write_graph(arguments.output, read_input(arguments), arguments.output_format));
  return kDone;
}

int run_generate(const Arguments& arguments) {
  io::OutputFile::check_place(arguments.output);
  const Graph graph = generate(arguments.kind, arguments.generating);
  print_notes(arguments, write_graph(arguments.output, graph, arguments.output_format));
  return kDone;
}

int run_backends(const Arguments& arguments) {
  Json list = Json::array();
  std::ostringstream lines;
  const auto add_line = [&](std::string_view name, bool built, bool usable,
                            std::string_view detail) {
    const char* state = usable ? "usable" : built ? "built, not usable" : "not built";
    lines << std::left << std::setw(12) << name << std::setw(20) << state << detail << '\n';
  };
  // In JSON it is a key of each element, since callers take every element for a back end.
  const api::ExactMode exact = api::describe_exact_mode();
  for (const BackendInfo& info : backends()) {
    list.push_back({{"name", to_string(info.backend)},
                    {"built", info.built},
                    {"usable", info.usable},
                    {"detail", info.detail},
                    {"exact", {{"usable", exact.usable}, {"detail", exact.detail}}}});
    add_line(to_string(info.backend), info.built, info.usable, info.detail);
  }
  add_line("mode exact", exact.usable, exact.usable, exact.detail);
  if (arguments.json) {
    print_json(list);
  } else {
    print(lines.str());
  }
  return kDone;
}

}  // namespace lacut::cli
