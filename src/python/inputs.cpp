// Graphs for lacut._core: from arrays and files.
#include "binding.hpp"
#include "graph/edge_view.hpp"
#include "graph/graph_data.hpp"
#include "graph/square.hpp"
#include "io/text/fields.hpp"

namespace lacut::python {
namespace {

template <class Cost>
void bind_views(nb::module_& module) {
  module.def(
      "view_of_columns",
      [](const Vector<Node>& u, const Vector<Node>& v, const Vector<Cost>& costs,
         std::int64_t nodes) {
        return EdgeView::of_columns(span_of(u), span_of(v), span_of(costs), nodes);
      },
      nb::arg().noconvert(), nb::arg().noconvert(), nb::arg().noconvert(), nb::arg(),
      ReleasesGil());
  module.def(
      "view_of_pairs",
      [](const Vector<Node>& ends, const Vector<Cost>& costs, std::int64_t nodes) {
        return EdgeView::of_pairs(span_of(ends), span_of(costs), nodes);
      },
      nb::arg().noconvert(), nb::arg().noconvert(), nb::arg(), ReleasesGil());
}

std::vector<std::uint8_t> cut_of(const EdgeView& view, std::span<const Node> labels) {
  const la::Coordinates edges = detail::ViewedEdges::of(view);
  std::vector<std::uint8_t> is_cut(edges.count);
  for (la::Index e = 0; e < edges.count; ++e)
    is_cut[e] = int{labels[edges[e].row] != labels[edges[e].column]};
  return is_cut;
}

void bind_edge_view(nb::module_& module) {
  nb::class_<EdgeView>(module, "EdgeView").def_prop_ro("nodes", &EdgeView::nodes);
  bind_views<double>(module);
  bind_views<float>(module);
  module.def("cut_of", [](const EdgeView& view, const Vector<Node>& labels) {
    return array_of(unlocked([&] { return cut_of(view, span_of(labels)); }));
  });
  module.attr("IGNORED_DIAGONAL") = detail::kNoteOnDiagonal;
  module.attr("NO_REPULSION") = detail::kHintWithoutRepulsion;
}

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def_prop_ro("nodes", &Graph::nodes)
      .def_prop_ro("u", [](const Graph& graph) { return view_of(graph.u()); })
      .def_prop_ro("v", [](const Graph& graph) { return view_of(graph.v()); })
      .def_prop_ro("costs", [](const Graph& graph) { return view_of(graph.costs()); })
      .def_prop_ro("notes", &Graph::notes)
      .def_prop_ro("warnings", &Graph::warnings)
      .def_prop_ro("had_diagonal",
                   [](const Graph& graph) { return detail::GraphData::of(graph).had_diagonal; })
      .def_prop_ro("read_as", &Graph::read_as)
      .def_prop_ro("is_guessed",
                   [](const Graph& graph) { return detail::GraphData::of(graph).is_guessed; })
      .def_prop_ro("unlisted_cost",
                   [](const Graph& graph) {
                     const detail::GraphData& data = detail::GraphData::of(graph);
                     return data.absent && !data.formed ? std::optional(data.absent->value)
                                                        : std::nullopt;
                   })
      .def_prop_ro(
          "shows_all_pairs",
          [](const Graph& graph) { return detail::GraphData::of(graph).formed != nullptr; })
      .def("with_absent_cost", &Graph::with_absent_cost)
      .def("with_modularity", &Graph::with_modularity)
      .def("with_cpm",
           [](const Graph& graph, double resolution, const Vector<double>& sizes) {
             return graph.with_cpm(resolution, span_of(sizes));
           })
      .def_prop_ro("hint", detail::hint_without_repulsion)
      .def_prop_ro("lifted_edges", &Graph::lifted_edges)
      .def("with_lifted_edges",
           [](const Graph& graph, const Graph& lifted) {
             return graph.with_lifted_edges(lifted.u(), lifted.v(), lifted.costs());
           })
      .def("name", &Graph::name);
  module.def(
      "from_edges",
      [](const Vector<Node>& u, const Vector<Node>& v, const Vector<double>& costs,
         std::optional<std::int64_t> nodes) {
        return Graph::from_edges(span_of(u), span_of(v), span_of(costs), nodes);
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), ReleasesGil());
  module.def(
      "from_csr",
      [](const Vector<Node>& offsets, const Vector<Node>& columns, const Vector<double>& values,
         int threads) {
        return detail::graph_of_rows({span_of(offsets), span_of(columns), span_of(values)}, false,
                                     threads);
      },
      ReleasesGil());
  module.def(
      "from_dense",
      [](const Vector<double>& values, Node nodes, int threads) {
        return detail::graph_of_dense(span_of(values), nodes, threads);
      },
      ReleasesGil());
  module.def("log_odds", [](const Vector<double>& values, double bias) {
    const io::CostReader reader({.probabilities = true, .bias = bias});
    std::vector<double> costs;
    costs.reserve(values.size());
    for (const double value : span_of(values)) costs.push_back(reader.from_value(value));
    return array_of(std::move(costs));
  });
}

void bind_reading(nb::module_& module) {
  module.def(
      "read_graph",
      [](const std::filesystem::path& path, std::string_view format,
         const std::vector<std::string>& columns, const std::string& encoding,
         const std::string& decimal, bool probabilities, double bias, int threads,
         std::optional<bool> header, bool takes_pairs, const std::string& separator) {
        return read_graph(path, {parse_format(format), columns, encoding, decimal[0], probabilities,
                                 bias, threads, header, takes_pairs, separator[0]});
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
      nb::arg().none(), nb::arg(), nb::arg(), ReleasesGil());
}

}  // namespace

void bind_inputs(nb::module_& module) {
  bind_graph(module);
  bind_edge_view(module);
  bind_reading(module);
}

}  // namespace lacut::python
