// How many processors this process should use, and which.
#pragma once

namespace lacut::la::cpu {

/// OpenMP's setting, so that OMP_NUM_THREADS and threadpoolctl apply. Without one, the processors
/// that the process may run on, but no more than its container pays for.
int default_threads();

/// With OMP_PROC_BIND, OpenMP binds the first thread to one place, which new threads inherit. This
/// lets the calling thread run on all places again.
void allow_all_processors();

}  // namespace lacut::la::cpu
