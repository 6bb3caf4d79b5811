// lacut has threads of its own, and only follows OpenMP's settings. A build has openmp.cpp or,
// where the compiler lacks that runtime, no_openmp.cpp.
#pragma once

#include <vector>

namespace lacut::la::cpu {

/// What OMP_NUM_THREADS or threadpoolctl ask for, or else the processors of this process.
int openmp_threads();

/// The processors of all places if OMP_PROC_BIND is in force, and otherwise none.
std::vector<int> openmp_processors();

}  // namespace lacut::la::cpu
