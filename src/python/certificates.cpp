// Certificates for lacut._core.
#include "binding.hpp"

namespace lacut::python {

void bind_certificates(nb::module_& module) {
  nb::class_<Certificate>(module, "Certificate")
      .def_prop_ro("graph", &Certificate::graph)
      .def_prop_ro("lower_bound", &Certificate::lower_bound)
      .def_prop_ro("reparametrised_costs",
                   [](const Certificate& certificate) {
                     return view_of(unlocked([&] { return certificate.reparametrised_costs(); }));
                   })
      .def_prop_ro("decided",
                   [](const Certificate& certificate) {
                     return view_of(unlocked([&] { return certificate.decided(); }));
                   })
      .def("write", &Certificate::write, ReleasesGil());
  nb::class_<Verification>(module, "Verification")
      .def_ro("lower_bound", &Verification::lower_bound)
      .def_ro("objective", &Verification::objective)
      .def_ro("gap", &Verification::gap)
      .def_ro("is_optimal", &Verification::is_optimal);
  module.def(
      "verify",
      [](const Graph& graph, const Certificate& certificate, const Vector<Node>& labels) {
        return verify(graph, certificate, span_of(labels));
      },
      ReleasesGil());
  module.def(
      "verify_file",
      [](const Graph& graph, const std::filesystem::path& path, const Vector<Node>& labels) {
        return verify(graph, path, span_of(labels));
      },
      ReleasesGil());
}

}  // namespace lacut::python
