// lacut verify
#include "cli/console.hpp"
#include "graph/message.hpp"

namespace lacut::cli {

int run_verify(const Arguments& arguments) {
  const Graph graph = read_input(arguments);
  const Verification found =
      verify(graph, arguments.certificate,
             arguments.labels.empty() ? std::vector<Node>() : read_input_labels(arguments, graph));
  Json json = {{"lower_bound", found.lower_bound}};
  std::string lines =
      text("read as      ", graph.read_as(), "\nlower bound  ", found.lower_bound, '\n');
  if (found.objective && found.gap) {
    const char* status = found.is_optimal ? "optimal" : "feasible";
    json.update({{"objective", *found.objective}, {"gap", *found.gap}, {"status", status}});
    lines += text("objective    ", *found.objective, "\ngap          ", *found.gap,
                  "\nstatus       ", status, '\n');
  }
  json["read_as"] = graph.read_as();
  json["warnings"] = graph.warnings();
  arguments.json ? print_json(json) : print(lines);
  return kDone;
}

}  // namespace lacut::cli
