// Seeded random problems with a planted clustering, for tests and benchmarks.
#pragma once

#include "lacut/graph.hpp"

namespace lacut {

enum class GraphKind {
  Grid2d,    ///< an image: neighbours and sampled long edges, about 4.5 edges for each node
  Grid3d,    ///< a volume: edges of length 1, 3 and 9 along each axis
  Planted,   ///< random edges, half of them inside clusters of about 100 nodes
  PowerLaw,  ///< a signed network with hubs, and costs of ±1
};

/// "grid2d", "grid3d", "planted" or "powerlaw".
LACUT_API GraphKind parse_graph_kind(std::string_view name);

struct GeneratorOptions {
  std::int64_t edges = 100'000;  ///< about this many
  double noise = 0.6;            ///< the spread of the costs about their planted ±1
  std::uint64_t seed = 0;
};

LACUT_API Graph generate(GraphKind kind, const GeneratorOptions& options = {});

}  // namespace lacut
