// The search of lacut/la/paths.hpp, with a masked GrB_mxm for each hop of all pairs.
#pragma once

#include "cpu/executor.hpp"
#include "graphblas/handles.hpp"

namespace lacut::la::graphblas {

Paths search_paths(cpu::Executor& executor, const Descriptors& descriptors, const Matrix& a,
                   const Array<Position>& pairs, const PathLimits& limits);

}  // namespace lacut::la::graphblas
