// Shortest paths by F′⟨¬visited⟩ = F A, as lacut/la/paths.hpp defines them.
#pragma once

#include "reference/eigen.hpp"

namespace lacut::reference {

la::Paths shortest_paths(const Sparse& A, const std::vector<la::Position>& pairs,
                         const la::PathLimits& limits);

}  // namespace lacut::reference
