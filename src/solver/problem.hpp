// What a solve is given.
#pragma once

#include <string>

#include "solver/interfaces/types.hpp"

namespace lacut::solver {

struct Problem {
  Edges edges;  ///< in the engine's memory
  std::function<std::string(Index)> node_name;
  Index lifted = 0;  ///< so many of the last edges pay, but connect nothing

  Edges base_edges() const {
    return {edges.dimension, edges.count - lifted, edges.rows, edges.columns, edges.values};
  }
};

}  // namespace lacut::solver
