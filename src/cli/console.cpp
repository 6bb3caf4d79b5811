#include "cli/console.hpp"

#include <iostream>

#include "api/check_options.hpp"
#include "io/formats/formats.hpp"

namespace lacut::cli {

void print(std::string_view text) {
  io::OutputFile out("-");
  out.write(text);
  out.commit();
}

void print_json(const Json& json) {
  print(json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n');
}

void print_notes(const Arguments& arguments, const std::vector<std::string>& notes) {
  if (arguments.quiet) return;
  for (const std::string& note : notes) std::cerr << "note: " << note << '\n';
}

std::vector<std::string> notes_on_tuning(const Arguments& arguments) {
  const Mode mode = arguments.solving.mode;
  std::vector<std::string> notes;
  for (const std::string& flag : arguments.tuned) {
    std::string name = flag.substr(flag.find_first_not_of('-'));
    std::ranges::replace(name, '-', '_');
    if (api::ignores_setting(mode, name))
      notes.push_back(text("mode ", to_string(mode), " ignores ", flag));
  }
  return notes;
}

Graph read_input(const Arguments& arguments) {
  ReadOptions options = arguments.reading;
  options.threads = arguments.solving.threads;
  options.takes_pairs = arguments.absent_cost || !arguments.objective.empty();
  Graph graph = read_graph(arguments.input, options);
  print_notes(arguments, graph.notes());
  for (const std::string& warning : graph.warnings()) std::cerr << "warning: " << warning << '\n';
  if (arguments.absent_cost) return graph.with_absent_cost(*arguments.absent_cost);
  if (arguments.objective == "cpm") return graph.with_cpm(arguments.resolution.value_or(1));
  if (arguments.objective == "modularity")
    return graph.with_modularity(arguments.resolution.value_or(1));
  return graph;
}

std::vector<Node> read_input_labels(const Arguments& arguments, const Graph& graph) {
  io::Notes notes;
  std::vector<Node> labels = io::read_labels(arguments.labels, graph, notes);
  print_notes(arguments, notes);
  return labels;
}

}  // namespace lacut::cli
