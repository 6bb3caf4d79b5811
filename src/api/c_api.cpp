#include <algorithm>
#include <array>

#include "graph/all_pairs.hpp"
#include "io/system/files.hpp"
#include "lacut/lacut.h"
#include "lacut/lacut.hpp"

struct lacut_graph {  // NOLINT(readability-identifier-naming)
  lacut::Graph graph;
};

namespace {

/// Fixed, so that reporting a lack of memory needs none.
thread_local std::array<char, 1024> last_error{};

lacut_code report(lacut_code code, std::string_view message) {
  last_error[message.copy(last_error.data(), last_error.size() - 1)] = '\0';
  return code;
}

template <class Call>
lacut_code guarded(Call call) noexcept {
  try {
    call();
    return report(LACUT_OK, "");
  } catch (const lacut::InvalidInput& error) {
    return report(LACUT_INVALID_INPUT, error.what());
  } catch (const lacut::FileError& error) {
    return report(LACUT_FILE_ERROR, error.what());
  } catch (const lacut::BackendUnavailable& error) {
    return report(LACUT_BACKEND_UNAVAILABLE, error.what());
  } catch (const lacut::OutOfMemory& error) {
    return report(LACUT_OUT_OF_MEMORY, error.what());
  } catch (const std::bad_alloc&) {
    return report(LACUT_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(LACUT_FAILED, error.what());
  } catch (...) {
    return report(LACUT_FAILED, "an unknown exception");
  }
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw lacut::InvalidInput(std::string(name) + " is NULL");
}

void require_edges(int64_t edges, const int32_t* u, const int32_t* v, const double* costs) {
  lacut::detail::check_edge_count(edges);
  if (edges == 0) return;
  require(u, "u");
  require(v, "v");
  require(costs, "costs");
}

lacut::Options options_from(const lacut_options& given, const lacut::Graph& graph) {
  lacut::Options options{.threads = given.threads, .seed = given.seed, .device = given.device};
  if (given.mode != nullptr) options.mode = lacut::parse_mode(given.mode);
  if (given.backend != nullptr) options.backend = lacut::parse_backend(given.backend);
  if (given.time_limit != 0) options.time_limit = given.time_limit;
  if (given.initial_labels != nullptr) {
    options.initial_labels = {given.initial_labels, static_cast<std::size_t>(graph.nodes())};
  }
  if (given.interrupted != nullptr) {
    options.interrupted = [given] { return given.interrupted(given.state) != 0; };
  }
  return options;
}

}  // namespace

lacut_code lacut_graph_from_edges(int64_t nodes, int64_t edges, const int32_t* u, const int32_t* v,
                                  const double* costs, lacut_graph** graph) {
  return guarded([&] {
    require(graph, "graph");
    *graph = nullptr;
    require_edges(edges, u, v, costs);
    *graph = new lacut_graph{{{u, u + edges},
                              {v, v + edges},
                              {costs, costs + edges},
                              nodes >= 0 ? std::optional(nodes) : std::nullopt}};
  });
}

lacut_code lacut_graph_add_lifted_edges(lacut_graph* graph, int64_t edges, const int32_t* u,
                                        const int32_t* v, const double* costs) {
  return guarded([&] {
    require(graph, "graph");
    require_edges(edges, u, v, costs);
    graph->graph = graph->graph.with_lifted_edges(std::span(u, u + edges), std::span(v, v + edges),
                                                  std::span(costs, costs + edges));
  });
}

lacut_code lacut_graph_set_absent_cost(lacut_graph* graph, double cost) {
  return guarded([&] {
    require(graph, "graph");
    graph->graph = graph->graph.with_absent_cost(cost);
  });
}

lacut_code lacut_graph_set_cpm(lacut_graph* graph, double resolution, const double* node_sizes) {
  return guarded([&] {
    require(graph, "graph");
    const std::size_t count = node_sizes != nullptr ? graph->graph.nodes() : 0;
    graph->graph = graph->graph.with_cpm(resolution, {node_sizes, count});
  });
}

lacut_code lacut_graph_set_modularity(lacut_graph* graph, double resolution) {
  return guarded([&] {
    require(graph, "graph");
    graph->graph = graph->graph.with_modularity(resolution);
  });
}

lacut_code lacut_graph_quality(const lacut_graph* graph, double objective, double* quality) {
  return guarded([&] {
    require(graph, "graph");
    require(quality, "quality");
    const lacut::detail::GraphData& data = lacut::detail::GraphData::of(graph->graph);
    std::optional<double> value;
    if (data.absent) {
      const lacut::detail::AllPairs pairs(data, 0);
      value = pairs.quality(pairs.objective_of_singletons() - objective);
    }
    if (!value) throw lacut::InvalidInput("only CPM and modularity have a quality");
    *quality = *value;
  });
}

lacut_code lacut_graph_read(const char* path, lacut_graph** graph) {
  return guarded([&] {
    require(graph, "graph");
    *graph = nullptr;
    require(path, "path");
    *graph = new lacut_graph{lacut::read_graph(lacut::io::system::path_from_utf8(path))};
  });
}

int32_t lacut_graph_nodes(const lacut_graph* graph) {
  return graph != nullptr ? graph->graph.nodes() : 0;
}

void lacut_graph_free(lacut_graph* graph) {
  delete graph;
}

lacut_code lacut_solve(const lacut_graph* graph, const lacut_options* options, int32_t* labels,
                       lacut_result* result) {
  return guarded([&] {
    require(graph, "graph");
    require(result, "result");
    const lacut::Result solved = lacut::solve(
        graph->graph, options_from(options != nullptr ? *options : lacut_options{}, graph->graph));
    if (labels != nullptr) std::ranges::copy(solved.labels, labels);
    *result = {solved.objective, solved.lower_bound, solved.seconds.solve, solved.clusters,
               static_cast<int32_t>(solved.status)};
  });
}

const char* lacut_last_error() {
  return last_error.data();
}

const char* lacut_version() {
  return LACUT_VERSION;
}
