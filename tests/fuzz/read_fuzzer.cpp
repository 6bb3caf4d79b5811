// libFuzzer's entry for the readers. Any input must give a sound graph or a lacut::Error.
// The environment variable LACUT_FUZZ picks one reader: a format's name, "pairs", "labels" or
// "certificate".
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <regex>

#include "io/formats/certificate.hpp"
#include "lacut/io.hpp"
#include "verify/audit.hpp"

namespace {

void require(bool condition) {
  if (!condition) __builtin_trap();
}

std::string file_with(std::span<const std::uint8_t> content) {
  static const int descriptor = memfd_create("input", 0);
  require(ftruncate(descriptor, 0) == 0);
  require(pwrite(descriptor, content.data(), content.size(), 0) == std::ssize(content));
  return "/proc/self/fd/" + std::to_string(descriptor);
}

void check_graph(const lacut::Graph& graph) {
  require(graph.u().size() == graph.costs().size() && graph.v().size() == graph.costs().size());
  for (std::size_t e = 0; e < graph.costs().size(); ++e) {
    require(!std::isnan(graph.costs()[e]));
    require(std::min(graph.u()[e], graph.v()[e]) >= 0);
    require(std::max(graph.u()[e], graph.v()[e]) < graph.nodes());
    require(!graph.name(graph.u()[e]).empty());
  }
}

/// No bound may exceed the objective of any clustering of four nodes.
void check_certificate(const std::string& path) {
  static const lacut::Graph kPlain({0, 1, 0, 2}, {1, 2, 2, 3}, {2, 1, -3, 4});
  static const std::vector kGraphs{
      kPlain, kPlain.with_absent_cost(-0.5), kPlain.with_modularity(),
      lacut::Graph({0, 1, 0, 2}, {1, 2, 2, 3}, {HUGE_VAL, 0.3, -0.2, 1e9})};
  const lacut::detail::Evidence evidence = lacut::io::read_certificate(path);
  for (const lacut::Graph& graph : kGraphs) {
    try {
      const lacut::verification::Audit audit(lacut::detail::GraphData::of(graph), evidence);
      const int ways = std::isinf(graph.costs()[0]) ? 12 : 24;
      for (int way = 0; way < ways; ++way) {
        const std::array labels{0, way / 12, way % 3, way / 3 % 4};
        require(audit.lower_bound() <= audit.judge(labels).objective);
      }
    } catch (const lacut::InvalidInput& refusal) {
      require(std::string_view(refusal.what()).starts_with("line "));
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const chosen = std::getenv("LACUT_FUZZ");
  const std::string_view reader = chosen != nullptr ? chosen : "auto";
  // A few bytes may promise more pairs to edit than a fuzzer has memory for.
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  static const std::regex kExpands("cep\\s+0*[1-9]\\d{3}");
  if (std::regex_search(text.begin(), text.end(), kExpands)) return 0;
  const std::string path = file_with({data, size});
  try {
    if (reader == "labels") {
      require(lacut::read_labels(path, lacut::Graph({0, 1}, {1, 2}, {1, -1})).size() == 3);
    } else if (reader == "certificate") {
      check_certificate(path);
    } else if (reader == "pairs") {
      check_graph(lacut::read_graph(path, {.threads = 1, .takes_pairs = true}));
    } else {
      check_graph(lacut::read_graph(path, {.format = lacut::parse_format(reader), .threads = 1}));
    }
  } catch (const lacut::Error& error) {
    require(*error.what() != '\0');
  }
  return 0;
}
