#include "cpu/openmp.hpp"

#include <omp.h>

namespace lacut::la::cpu {

int openmp_threads() {
  return omp_get_max_threads();
}

std::vector<int> openmp_processors() {
  std::vector<int> processors;
  if (omp_get_proc_bind() == omp_proc_bind_false) return processors;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    const std::size_t known = processors.size();
    processors.resize(known + omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, processors.data() + known);
  }
  return processors;
}

}  // namespace lacut::la::cpu
