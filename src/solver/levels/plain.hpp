// The kind of a plain multicut problem: any attractive edge may join, and all nodes move at once.
#pragma once

#include "solver/levels/level.hpp"

namespace lacut::solver {

std::unique_ptr<Kind> plain_kind();

}  // namespace lacut::solver
