// Images for lacut._core. The package has checked the arrays' types and shapes.
#include <bit>

#include "api/image/segment.hpp"
#include "binding.hpp"

namespace lacut::python {
namespace {

/// On the host or on a device.
using AnyArray = nb::ndarray<nb::ro, nb::c_contig>;
template <class T>
using Output = nb::ndarray<T, nb::c_contig>;

PixelType type_of(const AnyArray& values) {
  const nb::dlpack::dtype type = values.dtype();
  if (type == nb::dtype<bool>()) return PixelType::Bool;
  if (type == nb::dtype<std::uint8_t>()) return PixelType::UInt8;
  if (type == nb::dtype<std::uint16_t>()) return PixelType::UInt16;
  if (type == nb::dtype<float>()) return PixelType::Float32;
  if (type == nb::dtype<double>()) return PixelType::Float64;
  if (type.code == nb::dtype<float>().code && values.itemsize() == 2) return PixelType::Float16;
  throw nb::type_error("an image must hold floats, bool, uint8 or uint16");
}

/// A request, with the arrays that it points to.
struct Request {
  api::ImageRequest request;
  std::vector<AnyArray> arrays;

  template <class T = void>
  const T* hold(const AnyArray& array) {
    return static_cast<const T*>(arrays.emplace_back(array).data());
  }
};

void bind_request(nb::module_& module) {
  nb::class_<Offset>(module, "Offset").def(nb::init<Extent, Extent, double>());
  nb::enum_<PixelMeaning>(module, "PixelMeaning")
      .value("PROBABILITIES", PixelMeaning::Probabilities)
      .value("LOGITS", PixelMeaning::Logits)
      .value("BOUNDARY_MAP", PixelMeaning::BoundaryMap);
  nb::class_<Request>(module, "Image")
      .def("__init__",
           [](Request* self, const AnyArray& values, const Extent& shape, const Extent& origin,
              std::vector<Offset> offsets, PixelMeaning meaning, bool one_is_boundary, bool lifted,
              bool on_device) {
             const Affinities image{.values = values.data(),
                                    .type = type_of(values),
                                    .shape = shape,
                                    .offsets = std::move(offsets),
                                    .meaning = meaning,
                                    .one_is_boundary = one_is_boundary,
                                    .lifted = lifted,
                                    .on_device = on_device};
             new (self) Request{{{image, origin}}, {values}};
           })
      .def_prop_ro("device", [](const Request& self) { return self.arrays[0].device_id(); })
      .def("set_mask",
           [](Request& self, const AnyArray& mask) {
             self.request.image.affinities.mask = self.hold<bool>(mask);
           })
      .def("set_min_size",
           [](Request& self, std::int64_t pixels) {
             self.request.image.affinities.min_size = pixels;
           })
      .def("skip_objective", [](Request& self) { self.request.wants_objective = false; })
      .def("set_stream",
           [](Request& self, std::uintptr_t stream) {
             self.request.stream = std::bit_cast<void*>(stream);
           })
      .def("set_regions",
           [](Request& self, const AnyArray& regions, Node count, bool takes_means) {
             self.request.superpixels = {self.hold<Node>(regions), count};
             self.request.takes_means = takes_means;
           })
      .def("set_seeds", [](Request& self, const AnyArray& pixels, const AnyArray& names) {
        self.request.seeds = {{self.hold<Node>(pixels), pixels.size()},
                              {self.hold<std::uint64_t>(names), names.size()}};
      });
}

/// Labels that are given up need not be finished, which on a large volume takes seconds.
struct Abandoned {};

Result segment_image(const Request& image, const Output<Node>& labels, const Options& options,
                     const nb::object& progress, const nb::object& is_abandoned) {
  return interruptibly(
      options, progress,
      [&](Options polled) {
        polled.interrupted = [&, has_signal = polled.interrupted] {
          if (has_signal()) throw Abandoned{};
          return false;
        };
        try {
          return api::segment(image.request, labels.data(), polled);
        } catch (const Abandoned&) {
          return Result{};
        }
      },
      is_abandoned);
}

}  // namespace

void bind_images(nb::module_& module) {
  bind_request(module);
  module.def("segment", segment_image, nb::arg(), nb::arg().noconvert(), nb::arg(),
             nb::arg().none(), nb::arg().none());
  module.def("check_image",
             [](const Request& image, const Options& options, const std::filesystem::path& folder) {
               return interruptibly(options, nb::none(), [&](const Options& o) {
                 return api::check(image.request, o, folder);
               });
             });
  module.def("region_sums", [](const Request& image, const Options& options) {
    api::RegionSums found = unlocked([&] { return api::region_sums(image.request, options); });
    return nb::make_tuple(array_of(std::move(found.u)), array_of(std::move(found.v)),
                          array_of(std::move(found.sums)), array_of(std::move(found.counts)));
  });
  module.def(
      "boundary_affinities",
      [](const Request& map, const Output<float>& affinities) {
        api::boundary_affinities(map.request.image, affinities.data(), 0);
      },
      ReleasesGil());
  module.def(
      "costs_along",
      [](const Request& image, Node offset, const Output<double>& costs) {
        api::costs_along(image.request.image, offset, costs.data());
      },
      ReleasesGil());
  module.def(
      "connected_parts",
      [](const Request& image, const Output<Node>& labels, int threads) {
        api::connected_parts(image.request, labels.data(), threads);
      },
      ReleasesGil());
  module.def("default_threads", &api::default_threads);
  module.def("watershed",
             [](const Vector<Node>& u, const Vector<Node>& v, const Vector<double>& strengths,
                const Vector<std::uint8_t>& is_anchor, int threads) {
               const api::Contacts contacts{span_of(u), span_of(v), span_of(strengths)};
               return array_of(
                   unlocked([&] { return api::watershed(contacts, span_of(is_anchor), threads); }));
             });
}

}  // namespace lacut::python
