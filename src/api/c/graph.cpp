// The graphs of the C interface.
#include "api/c/guard.hpp"
#include "graph/all_pairs.hpp"
#include "graph/message.hpp"
#include "io/system/files.hpp"

using lacut::api::guarded;
using lacut::api::require;

namespace {

void require_edges(int64_t edges, const int32_t* u, const int32_t* v, const void* costs) {
  lacut::detail::check_edge_count(edges);
  if (edges == 0) return;
  require(u, "u");
  require(v, "v");
  require(costs, "costs");
}

std::optional<std::int64_t> if_given(int64_t nodes) {
  return nodes >= 0 ? std::optional(nodes) : std::nullopt;
}

const lacut::Graph* owned_by(const lacut_graph* graph) {
  return graph != nullptr ? std::get_if<lacut::Graph>(&graph->edges) : nullptr;
}

/// The caller's graph is NULL unless make() succeeds.
template <class Make>
lacut_code make_graph(lacut_graph** graph, Make make) {
  return guarded([&] {
    require(graph, "graph");
    *graph = nullptr;
    *graph = new lacut_graph{make()};
  });
}

template <class Cost>
lacut_code borrow(int64_t nodes, int64_t edges, const int32_t* u, const int32_t* v,
                  const Cost* costs, lacut_graph** graph) {
  return make_graph(graph, [&] {
    require_edges(edges, u, u, costs);
    const std::span viewed(costs, costs + edges);
    if (v == nullptr) return lacut::EdgeView::of_pairs({u, u + 2 * edges}, viewed, if_given(nodes));
    return lacut::EdgeView::of_columns({u, u + edges}, {v, v + edges}, viewed, if_given(nodes));
  });
}

}  // namespace

lacut_code lacut_graph_from_edges(int64_t nodes, int64_t edges, const int32_t* u, const int32_t* v,
                                  const double* costs, lacut_graph** graph) {
  return make_graph(graph, [&] {
    require_edges(edges, u, v, costs);
    return lacut::Graph({u, u + edges}, {v, v + edges}, {costs, costs + edges}, if_given(nodes));
  });
}

lacut_code lacut_graph_borrow_edges(int64_t nodes, int64_t edges, const int32_t* u,
                                    const int32_t* v, const double* costs, lacut_graph** graph) {
  return borrow(nodes, edges, u, v, costs, graph);
}

lacut_code lacut_graph_borrow_float_edges(int64_t nodes, int64_t edges, const int32_t* u,
                                          const int32_t* v, const float* costs,
                                          lacut_graph** graph) {
  return borrow(nodes, edges, u, v, costs, graph);
}

lacut_code lacut_graph_from_csr(int64_t nodes, const int32_t* offsets, const int32_t* columns,
                                const double* values, lacut_graph** graph) {
  return make_graph(graph, [&] {
    lacut::detail::check_node_count(nodes);
    require(offsets, "offsets");
    const int32_t entries = offsets[nodes];
    if (entries < 0) throw lacut::InvalidInput(lacut::text("the last offset is ", entries));
    if (entries > 0) {
      require(columns, "columns");
      require(values, "values");
    }
    return lacut::Graph::from_csr(std::span(offsets, nodes + 1), std::span(columns, entries),
                                  std::span(values, entries));
  });
}

lacut_code lacut_graph_add_lifted_edges(lacut_graph* graph, int64_t edges, const int32_t* u,
                                        const int32_t* v, const double* costs) {
  return guarded([&] {
    require(graph, "graph");
    require_edges(edges, u, v, costs);
    graph->edges = graph->owned().with_lifted_edges(
        std::span(u, u + edges), std::span(v, v + edges), std::span(costs, costs + edges));
  });
}

lacut_code lacut_graph_set_absent_cost(lacut_graph* graph, double cost) {
  return guarded([&] {
    require(graph, "graph");
    graph->edges = graph->owned().with_absent_cost(cost);
  });
}

lacut_code lacut_graph_set_cpm(lacut_graph* graph, double resolution, const double* node_sizes) {
  return guarded([&] {
    require(graph, "graph");
    const std::size_t count = node_sizes != nullptr ? lacut_graph_nodes(graph) : 0;
    graph->edges = graph->owned().with_cpm(resolution, {node_sizes, count});
  });
}

lacut_code lacut_graph_set_modularity(lacut_graph* graph, double resolution) {
  return guarded([&] {
    require(graph, "graph");
    graph->edges = graph->owned().with_modularity(resolution);
  });
}

lacut_code lacut_graph_quality(const lacut_graph* graph, double objective, double* quality) {
  return guarded([&] {
    require(graph, "graph");
    require(quality, "quality");
    const lacut::Graph owned = graph->owned();
    const lacut::detail::GraphData& data = lacut::detail::GraphData::of(owned);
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
  return make_graph(graph, [&] {
    require(path, "path");
    return lacut::read_graph(lacut::io::system::path_from_utf8(path));
  });
}

const char* lacut_graph_note(const lacut_graph* graph, int32_t index) {
  const lacut::Graph* owned = owned_by(graph);
  return owned != nullptr ? lacut::api::note_at(owned->notes(), index) : nullptr;
}

const char* lacut_graph_warning(const lacut_graph* graph, int32_t index) {
  const lacut::Graph* owned = owned_by(graph);
  return owned != nullptr ? lacut::api::note_at(owned->warnings(), index) : nullptr;
}

int32_t lacut_graph_nodes(const lacut_graph* graph) {
  if (graph == nullptr) return 0;
  return std::visit([](const auto& edges) { return edges.nodes(); }, graph->edges);
}

void lacut_graph_free(lacut_graph* graph) {
  delete graph;
}
