// What the parts of lacut._core share.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <exception>

#include "lacut/lacut.hpp"

namespace lacut::python {

namespace nb = nanobind;

template <class T>
using Vector = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
/// In device or in managed memory, which DLPack tells apart. The library checks where it lies.
template <class T>
using DeviceVector = nb::ndarray<T, nb::ndim<1>, nb::c_contig>;
using ReleasesGil = nb::call_guard<nb::gil_scoped_release>;

template <class T>
std::span<const T> span_of(const Vector<T>& array) {
  return {array.data(), array.size()};
}

template <class T>
nb::ndarray<nb::numpy, const T> view_of(std::span<const T> values) {
  return {values.data(), {values.size()}};
}

/// Runs call(options) without the GIL. A signal handler's or the callback's exception ends the
/// solve, and is raised once the library has cleaned up. Signals only reach the main thread, so
/// another passes a `poll` that raises.
template <class Call>
auto interruptibly(Options options, const nb::object& progress, Call call,
                   const nb::object& poll = {}) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kBetweenSignalChecks(50);
  std::exception_ptr raised;
  options.interrupted = [&, next_check = Clock::now()]() mutable {
    if (Clock::now() < next_check) return false;
    next_check = Clock::now() + kBetweenSignalChecks;
    const nb::gil_scoped_acquire gil;
    const bool has_poll = poll.is_valid() && !poll.is_none();
    if (PyErr_CheckSignals() != 0 ||
        (has_poll && !nb::steal(PyObject_CallNoArgs(poll.ptr())).is_valid()))
      raised = std::make_exception_ptr(nb::python_error());
    return raised != nullptr;
  };
  if (!progress.is_none()) {
    options.progress = [&](const Progress& p) {
      const nb::gil_scoped_acquire gil;
      try {
        return !raised &&
               nb::cast<bool>(progress(p.phase, p.level, p.objective, p.lower_bound, p.seconds));
      } catch (const nb::python_error&) {
        raised = std::current_exception();
        return false;
      }
    };
  }
  auto result = [&] {
    const nb::gil_scoped_release released;
    return call(options);
  }();
  if (raised) std::rethrow_exception(raised);
  return result;
}

/// An array that takes the vector over.
template <class T>
nb::ndarray<nb::numpy, T> array_of(std::vector<T> values) {
  auto held = std::make_unique<std::vector<T>>(std::move(values));
  const std::span<T> view(*held);
  const nb::capsule owner(held.release(), [](void* vector) noexcept {
    const std::unique_ptr<std::vector<T>> freed(static_cast<std::vector<T>*>(vector));
  });
  return {view.data(), {view.size()}, owner};
}

template <class T>
std::vector<std::array<T, 3>> triples_of(std::span<const T> values) {
  std::vector<std::array<T, 3>> triples(values.size() / 3);
  for (std::size_t i = 0; i < 3 * triples.size(); ++i) triples[i / 3][i % 3] = values[i];
  return triples;
}

template <class Triples>
auto flat_array_of(const Triples& triples) {
  std::vector<typename Triples::value_type::value_type> values;
  values.reserve(3 * triples.size());
  for (const auto& triple : triples) values.insert(values.end(), triple.begin(), triple.end());
  return array_of(std::move(values));
}

/// In the order in which SciPy takes them.
inline nb::tuple arrays_of(CompressedRows a) {
  return nb::make_tuple(array_of(std::move(a.values)), array_of(std::move(a.columns)),
                        array_of(std::move(a.offsets)));
}

/// call(), without the GIL.
template <class Call>
auto unlocked(Call call) {
  const nb::gil_scoped_release released;
  return call();
}

void bind_certificates(nb::module_& module);
void bind_frames(nb::module_& module);
void bind_images(nb::module_& module);
void bind_inputs(nb::module_& module);
void bind_steps(nb::module_& module);
void bind_workbench(nb::module_& module);

}  // namespace lacut::python
