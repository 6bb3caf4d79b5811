// lacut_peer gaec|gef|bec|icp FILE [LABELS]: prints the result, and the seconds without reading, as
// JSON.
#include <chrono>
#include <iostream>
#include <map>

#include "graph/graph_data.hpp"
#include "io/text/words.hpp"
#include "lacut/lacut.hpp"
#include "peers.hpp"

int main(int argc, char** argv) try {
  using namespace lacut;
  using Clock = std::chrono::steady_clock;
  const std::map<std::string, peers::Rule> rules{{"gaec", peers::Rule::Additive},
                                                 {"gef", peers::Rule::Fixation},
                                                 {"bec", peers::Rule::Balanced}};
  const std::string name = argc >= 3 ? argv[1] : "";
  if (name != "icp" && !rules.contains(name))
    throw Error("usage: lacut_peer gaec|gef|bec|icp FILE [LABELS]");
  const Graph graph = detail::merged_edges(detail::shown_edges(read_graph(argv[2]))).finish();

  const Clock::time_point start = Clock::now();
  const double bound = name == "icp" ? peers::pack_cycles(graph) : 0;
  const std::vector<Node> labels =
      name == "icp" ? std::vector<Node>() : contract_greedily(graph, rules.at(name));
  const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
  if (argc > 3) write_labels(argv[3], graph, labels);
  std::cout << (name == "icp" ? text("{\"lower_bound\": ", bound)
                              : text("{\"objective\": ", evaluate(graph, labels).objective))
            << text(", \"seconds\": {\"solve\": ", seconds, "}}\n");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
