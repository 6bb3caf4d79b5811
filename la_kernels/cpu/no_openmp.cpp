// Takes the place of openmp.cpp in a build without OpenMP's runtime.
#include <cstdlib>
#include <sstream>

#include "cpu/openmp.hpp"
#include "system/system.hpp"

namespace lacut::la::cpu {

int openmp_threads() {
  const char* setting = std::getenv("OMP_NUM_THREADS");
  int threads = 0;
  const bool is_set = setting != nullptr && std::istringstream(setting) >> threads && threads > 0;
  return is_set ? threads : system::available_processors();
}

std::vector<int> openmp_processors() {
  return {};
}

}  // namespace lacut::la::cpu
