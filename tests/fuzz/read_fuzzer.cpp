// libFuzzer's entry for the readers. Any input must give a sound graph or a lacut::Error.
// The environment variable LACUT_FUZZ picks one reader: a format's name, or "labels".
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <regex>

#include "lacut/io.hpp"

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
    } else {
      check_graph(lacut::read_graph(path, {.format = lacut::parse_format(reader), .threads = 1}));
    }
  } catch (const lacut::Error& error) {
    require(*error.what() != '\0');
  }
  return 0;
}
