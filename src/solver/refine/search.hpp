// The modes that refine: fast, balanced and best.
#pragma once

#include <optional>

#include "solver/run.hpp"

namespace lacut::solver {

/// A clustering of A that is no worse than `initial`. Raises the run's bound, except in mode fast.
/// Every objective is a multiple of `unit`.
Partition search(Run& run, const Matrix& a, std::optional<Partition> initial, Cost unit);

}  // namespace lacut::solver
