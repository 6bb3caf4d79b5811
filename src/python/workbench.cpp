// The part of lacut._core for researchers: matrices, blocks, their own steps, and the check.
#include "binding.hpp"
#include "lacut/blocks.hpp"
#include "lacut/check.hpp"
#include "lacut/generate.hpp"

namespace lacut::python {
namespace {

void bind_matrix(nb::module_& module) {
  nb::class_<Matrix>(module, "Matrix")
      .def(nb::init<const Graph&, const Options&>(), ReleasesGil())
      .def_prop_ro("nodes", &Matrix::nodes)
      .def_prop_ro("entries", &Matrix::entries)
      .def_prop_ro("backend", [](const Matrix& a) { return to_string(a.backend()); })
      .def_prop_ro("notes", &Matrix::notes)
      .def("arrays", [](const Matrix& a) { return arrays_of(unlocked([&] { return a.rows(); })); });
  module.def(
      "matrix_from_csr",
      [](const Vector<Node>& offsets, const Vector<Node>& columns, const Vector<double>& values,
         const Options& options) {
        return Matrix::from_csr(span_of(offsets), span_of(columns), span_of(values), options);
      },
      ReleasesGil());
}

void bind_blocks(nb::module_& module) {
  module.def("contract", [](const Matrix& a, const Vector<Node>& labels, Node clusters) {
    MatrixContraction product = unlocked([&] { return contract(a, span_of(labels), clusters); });
    return nb::make_tuple(product.matrix, array_of(std::move(product.inside)));
  });
  module.def(
      "contracted_graph",
      [](const Graph& graph, const Vector<Node>& labels, const Options& options) {
        return contract(graph, span_of(labels), options).graph;
      },
      ReleasesGil());
  module.def("matching", [](const Matrix& a, const Options& options) {
    return array_of(unlocked([&] { return matching(a, options); }));
  });
  module.def("conflict_free_forest", [](const Matrix& a, const Options& options) {
    return array_of(unlocked([&] { return conflict_free_forest(a, options); }));
  });
  module.def("conflicted_walks",
             nb::overload_cast<const Matrix&, int, const Options&>(conflicted_walks),
             ReleasesGil());
  module.def("conflicted_cycles", [](const Matrix& a, bool wants_all, const Options& options) {
    return flat_array_of(unlocked(
        [&] { return conflicted_cycles(a, wants_all ? Cycles::All : Cycles::Widest, options); }));
  });
  module.def("pass_messages", [](const Matrix& a, const Vector<Node>& corners,
                                 const Vector<double>& start, const Options& options) {
    const MatrixReparametrisation result =
        interruptibly(options, nb::none(), [&](const Options& o) {
          return pass_messages(a, triples_of(span_of(corners)), triples_of(span_of(start)), o);
        });
    return nb::make_tuple(result.matrix, result.lower_bound, flat_array_of(result.multipliers));
  });
  module.def(
      "hierarchy",
      [](const Graph& graph, const Options& options, const nb::object& progress) {
        return interruptibly(options, progress,
                             [&](const Options& o) { return hierarchy(graph, o); });
      },
      nb::arg(), nb::arg(), nb::arg().none());
}

void bind_tools(nb::module_& module) {
  nb::class_<CheckedOperation>(module, "CheckedOperation")
      .def_ro("name", &CheckedOperation::name)
      .def_ro("level", &CheckedOperation::level)
      .def_ro("nodes", &CheckedOperation::nodes)
      .def_ro("entries", &CheckedOperation::entries)
      .def_ro("seconds", &CheckedOperation::seconds)
      .def_ro("reference_seconds", &CheckedOperation::reference_seconds);
  nb::class_<CheckReport>(module, "CheckReport")
      .def_prop_ro("backend", [](const CheckReport& report) { return to_string(report.backend); })
      .def_ro("operations", &CheckReport::operations)
      .def_ro("mismatch", &CheckReport::mismatch)
      .def_ro("incomplete", &CheckReport::incomplete)
      .def_ro("files", &CheckReport::files)
      .def_ro("unchecked", &CheckReport::unchecked);
  module.def("check",
             [](const Graph& graph, const Options& options, const std::filesystem::path& folder) {
               return interruptibly(options, nb::none(),
                                    [&](const Options& o) { return check(graph, o, folder); });
             });
  nb::class_<Evaluation>(module, "Evaluation")
      .def_ro("objective", &Evaluation::objective)
      .def_ro("clusters", &Evaluation::clusters)
      .def_ro("quality", &Evaluation::quality)
      .def_ro("cut_edges", &Evaluation::cut_edges)
      .def_ro("broken_constraints", &Evaluation::broken_constraints)
      .def_ro("disconnected_clusters", &Evaluation::disconnected_clusters);
  module.def(
      "evaluate",
      [](const Graph& graph, const Vector<Node>& labels) {
        return evaluate(graph, span_of(labels));
      },
      ReleasesGil());
  module.def(
      "generate",
      [](std::string_view kind, std::int64_t edges, double noise, std::uint64_t seed) {
        return generate(parse_graph_kind(kind), {edges, noise, seed});
      },
      ReleasesGil());
}

}  // namespace

void bind_workbench(nb::module_& module) {
  bind_matrix(module);
  bind_blocks(module);
  bind_tools(module);
}

}  // namespace lacut::python
