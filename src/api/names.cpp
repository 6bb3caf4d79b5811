// The names of the public enumerations, in the order of their values.
#include "io/text/words.hpp"
#include "lacut/generate.hpp"
#include "lacut/lacut.hpp"

namespace lacut {
namespace {

constexpr std::array kModes{"P", "PD", "PD+", "D", "fast", "balanced", "best", "exact"};
constexpr std::array kBackends{"auto", "cpu", "cuda", "graphblas", "reference"};
constexpr std::array kSpgemms{"auto", "alg1", "alg2", "alg3", "sort"};
constexpr std::array kStatuses{"optimal", "finished", "time_limit", "interrupted"};
constexpr std::array kFormats{"auto", "multicut", "edges", "csv",    "mtx",     "metis",
                              "npy",  "matrix",   "pajek", "dimacs", "triangle"};
constexpr std::array kGraphKinds{"grid2d", "grid3d", "planted", "powerlaw"};

template <class Enum>
Enum parse(std::string_view what, std::span<const char* const> names, std::string_view name) {
  std::string choices;
  for (std::size_t value = 0; value < names.size(); ++value) {
    if (io::lower_case(names[value]) == io::lower_case(name)) return static_cast<Enum>(value);
    choices += text(value > 0 ? ", " : "", names[value]);
  }
  throw InvalidInput(text("unknown ", what, ' ', io::excerpt(name), "; choose from ", choices));
}

}  // namespace

std::string_view to_string(Mode mode) {
  return kModes.at(static_cast<std::size_t>(mode));
}

std::string_view to_string(Backend backend) {
  return kBackends.at(static_cast<std::size_t>(backend));
}

std::string_view to_string(Status status) {
  return kStatuses.at(static_cast<std::size_t>(status));
}

Mode parse_mode(std::string_view name) {
  return parse<Mode>("mode", kModes, name);
}

Backend parse_backend(std::string_view name) {
  return parse<Backend>("backend", kBackends, name);
}

Spgemm parse_spgemm(std::string_view name) {
  return parse<Spgemm>("spgemm", kSpgemms, name);
}

GraphKind parse_graph_kind(std::string_view name) {
  return parse<GraphKind>("kind", kGraphKinds, name);
}

Format parse_format(std::string_view name) {
  return parse<Format>("format", kFormats, io::lower_case(name) == "tsv" ? "edges" : name);
}

}  // namespace lacut
