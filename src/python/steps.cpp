// A researcher's own steps, as methods of a Python object.
#include <algorithm>

#include "binding.hpp"

namespace lacut::python {
namespace {

template <class T>
std::vector<T> vector_of(nb::handle array) {
  const auto values = nb::cast<Vector<T>>(array);
  return {values.data(), values.data() + values.size()};
}

CompressedRows rows_of(const nb::object& arrays) {
  return {vector_of<Node>(arrays[0]), vector_of<Node>(arrays[1]), vector_of<double>(arrays[2])};
}

auto copy_of(std::span<const Node> labels) {
  return array_of(std::vector(labels.begin(), labels.end()));
}

/// The options in Python keep the object alive, since their copies are made without the GIL.
Steps methods_of(nb::handle object) {
  Steps steps;
  steps.select = [object](const CompressedRows& a) {
    const nb::gil_scoped_acquire gil;
    return vector_of<Node>(object.attr("select")(arrays_of(a)));
  };
  steps.cycles = [object](const CompressedRows& a) {
    const nb::gil_scoped_acquire gil;
    return triples_of<Node>(vector_of<Node>(object.attr("cycles")(arrays_of(a))));
  };
  steps.contract = [object](const CompressedRows& a, std::span<const Node> k) {
    const nb::gil_scoped_acquire gil;
    return rows_of(object.attr("contract")(arrays_of(a), copy_of(k)));
  };
  steps.conflicted_walks = [object](const CompressedRows& a, int hops) {
    const nb::gil_scoped_acquire gil;
    return rows_of(object.attr("conflicted_walks")(arrays_of(a), hops));
  };
  steps.messages = [object](const CompressedRows& a, std::span<const Triangle> triangles) {
    const nb::gil_scoped_acquire gil;
    const nb::object found = object.attr("messages")(arrays_of(a), flat_array_of(triangles));
    return triples_of<double>(vector_of<double>(found));
  };
  steps.context = [object](const StepContext& context) {
    const nb::gil_scoped_acquire gil;
    object.attr("context")(context.level, context.scale, copy_of(context.labels));
  };
  return steps;
}

void set_steps(Options& options, nb::handle object, const std::vector<std::string>& names) {
  const Steps all = methods_of(object);
  const auto take = [&](auto Steps::*step, const char* name) {
    if (std::ranges::count(names, name) > 0) options.steps.*step = all.*step;
  };
  take(&Steps::select, "select");
  take(&Steps::cycles, "cycles");
  take(&Steps::contract, "contract");
  take(&Steps::conflicted_walks, "conflicted_walks");
  take(&Steps::messages, "messages");
  take(&Steps::context, "context");
}

}  // namespace

void bind_steps(nb::module_& module) {
  module.def("set_steps", set_steps, nb::keep_alive<1, 2>());
}

}  // namespace lacut::python
