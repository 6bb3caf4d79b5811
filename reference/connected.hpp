// The moves that keep every cluster connected.
#pragma once

#include "reference/moves.hpp"

namespace lacut::reference {

/// The wishes that may be granted. A node that an earlier wish may have hindered becomes active.
Wishes keep_connected(const Matrix& base, const Wishes& wishes, solver::MoveState& state);

}  // namespace lacut::reference
