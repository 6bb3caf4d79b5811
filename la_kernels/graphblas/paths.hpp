// The search of lacut/la/paths.hpp, with a masked GrB_mxm for each hop of all pairs.
#pragma once

#include "cpu/executor.hpp"
#include "graphblas/handles.hpp"
#include "graphblas/worker.hpp"

namespace lacut::la::graphblas {

struct Tools {
  cpu::Executor& executor;
  const Descriptors& descriptors;
  Worker& worker;
};

Paths search_paths(Tools tools, const Matrix& a, const Array<Position>& pairs,
                   const PathLimits& limits, const IsDue& is_due);

}  // namespace lacut::la::graphblas
