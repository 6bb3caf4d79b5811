// lacut._core: the C++ interface as it is. The package around it converts and checks arguments.
#include <nanobind/stl/optional.h>

#include <bit>

#include "api/backends/libraries.hpp"
#include "api/check_options.hpp"
#include "api/device_arrays.hpp"
#include "api/phase_times.hpp"
#include "binding.hpp"

namespace lacut::python {
namespace {

void translate_error(const std::exception_ptr& error, void*) {
  try {
    std::rethrow_exception(error);
  } catch (const InvalidInput& invalid) {
    PyErr_SetObject(PyExc_ValueError,
                    nb::bytes(invalid.what()).attr("decode")("utf-8", "replace").ptr());
  } catch (const FileError& unreadable) {
    PyErr_SetString(PyExc_OSError, unreadable.what());
  } catch (const OutOfMemory& shortage) {
    PyErr_SetString(PyExc_MemoryError, shortage.what());
  }
}

void bind_options(nb::module_& module) {
  nb::class_<Tuning>(module, "Tuning")
      .def(nb::init<>())
      .def_rw("cycle_length", &Tuning::cycle_length)
      .def_rw("iterations", &Tuning::iterations)
      .def_rw("sweeps", &Tuning::sweeps)
      .def_rw("contracted_cycle_length", &Tuning::contracted_cycle_length)
      .def_rw("contracted_iterations", &Tuning::contracted_iterations)
      .def_rw("matching_floor", &Tuning::matching_floor)
      .def_rw("matching_share", &Tuning::matching_share)
      .def_rw("handshake_rounds", &Tuning::handshake_rounds)
      .def_rw("neighbours", &Tuning::neighbours)
      .def_rw("triangles_per_repulsive_edge", &Tuning::triangles_per_repulsive_edge);
  nb::class_<Options>(module, "Options")
      .def(nb::init<>())
      .def_prop_rw(
          "mode", [](const Options& options) { return to_string(options.mode); },
          [](Options& options, std::string_view name) { options.mode = parse_mode(name); })
      .def_prop_rw(
          "backend", [](const Options& options) { return to_string(options.backend); },
          [](Options& options, std::string_view name) { options.backend = parse_backend(name); })
      .def_rw("threads", &Options::threads)
      .def_rw("time_limit", &Options::time_limit)
      .def_rw("seed", &Options::seed)
      .def_rw("device", &Options::device)
      .def_rw("min_device_edges", &Options::min_device_edges)
      .def_rw("certificate", &Options::certificate)
      .def_rw("tuning", &Options::tuning);
}

nb::dict seconds_of(const Result& result) {
  nb::dict seconds;
  for (const auto& [name, total] : api::phase_times(result.seconds)) seconds[name] = total;
  return seconds;
}

template <class Edges>
Result solve_on_host(const Edges& edges, Options options, const Vector<Node>& initial,
                     const nb::object& progress) {
  options.initial_labels = span_of(initial);
  return interruptibly(std::move(options), progress,
                       [&](const Options& o) { return solve(edges, o); });
}

void bind_solve(nb::module_& module) {
  nb::class_<Result>(module, "Result")
      .def_prop_ro("labels", [](const Result& result) { return view_of<Node>(result.labels); })
      .def_prop_ro("status", [](const Result& result) { return to_string(result.status); })
      .def_prop_ro("backend", [](const Result& result) { return to_string(result.backend); })
      .def_prop_ro("seconds", seconds_of)
      .def_ro("clusters", &Result::clusters)
      .def_ro("objective", &Result::objective)
      .def_ro("lower_bound", &Result::lower_bound)
      .def_ro("quality", &Result::quality)
      .def_ro("quality_bound", &Result::quality_bound)
      .def_ro("threads", &Result::threads)
      .def_prop_ro("certificate", [](const Result& result) { return result.certificate; })
      .def_ro("notes", &Result::notes);
  module.def("solve", solve_on_host<Graph>, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("solve_view", solve_on_host<EdgeView>, nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
  module.def(
      "solve_on_device",
      [](const DeviceVector<const Node>& u, const DeviceVector<const Node>& v,
         const DeviceVector<const double>& costs, const DeviceVector<Node>& labels, Options options,
         const Vector<Node>& initial, const nb::object& progress,
         std::optional<std::uintptr_t> stream) {
        const DeviceEdges edges{static_cast<Node>(labels.size()),
                                static_cast<std::int64_t>(costs.size()), u.data(), v.data(),
                                costs.data()};
        options.device = costs.device_id();
        options.initial_labels = span_of(initial);
        return interruptibly(std::move(options), progress, [&](const Options& o) {
          return stream ? solve(edges, labels.data(), o, std::bit_cast<void*>(*stream))
                        : solve(edges, labels.data(), o);
        });
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().noconvert(), nb::arg(), nb::arg(),
      nb::arg().none(), nb::arg("stream") = nb::none());
  nb::class_<BackendInfo>(module, "BackendInfo")
      .def_prop_ro("name", [](const BackendInfo& info) { return to_string(info.backend); })
      .def_ro("usable", &BackendInfo::usable)
      .def_ro("detail", &BackendInfo::detail);
  module.def("check_options", api::check_options);
  module.def("ignores_setting", [](const Options& options, std::string_view name) {
    return api::ignores_setting(options.mode, name);
  });
  module.def("backends", backends);
  module.def("add_site_folder", api::add_site_folder);
  module.def("version", version);
}

void bind_device_copies(nb::module_& module) {
  using Bytes = nb::ndarray<std::uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
  module.def("copy_from_device", [](const Bytes& to, std::uintptr_t address, int device) {
    const auto* from = std::bit_cast<const void*>(address);
    api::await_arrays(device, std::nullopt, {{"an address", from, to.size() > 0}});
    api::copy_from_device(std::as_writable_bytes(std::span(to.data(), to.size())), from, device);
  });
  module.def("copy_to_device",
             [](std::uintptr_t address, const Vector<std::uint8_t>& from, int device) {
               auto* to = std::bit_cast<void*>(address);
               api::await_arrays(device, std::nullopt, {{"an address", to, from.size() > 0}});
               api::copy_to_device(to, std::as_bytes(span_of(from)), device);
             });
}

}  // namespace
}  // namespace lacut::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  nanobind::register_exception_translator(lacut::python::translate_error);
  lacut::python::bind_inputs(module);
  lacut::python::bind_frames(module);
  lacut::python::bind_options(module);
  lacut::python::bind_certificates(module);
  lacut::python::bind_solve(module);
  lacut::python::bind_steps(module);
  lacut::python::bind_workbench(module);
  lacut::python::bind_images(module);
  lacut::python::bind_device_copies(module);
}
