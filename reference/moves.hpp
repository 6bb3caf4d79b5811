// What the kinds of node moves share.
#pragma once

#include <optional>

#include "reference/eigen.hpp"
#include "solver/interfaces/moves.hpp"

namespace lacut::reference {

struct Wish {
  Index to;
  Cost gain;
  std::pair<Cost, std::uint32_t> priority;  ///< the gain with the allowed loss, and a tie breaker
};
using Wishes = std::vector<std::optional<Wish>>;

/// Activates the nodes to which a neighbour's move since `before` has given more reason to move.
void unsettle_neighbours(const std::vector<std::vector<Edge>>& neighbours,
                         const std::vector<Index>& before, solver::MoveState& state);

}  // namespace lacut::reference
