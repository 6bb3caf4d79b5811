// What the two kinds of node moves share.
#pragma once

#include "reference/eigen.hpp"
#include "solver/interfaces/moves.hpp"

namespace lacut::reference {

/// Activates the nodes to which a neighbour's move since `before` has given more reason to move.
void unsettle_neighbours(const std::vector<std::vector<Edge>>& neighbours,
                         const std::vector<Index>& before, solver::MoveState& state);

}  // namespace lacut::reference
