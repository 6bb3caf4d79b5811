#include "cpu/processors.hpp"

#include <algorithm>
#include <cstdlib>

#include "cpu/control_groups.hpp"
#include "cpu/openmp.hpp"
#include "system/system.hpp"

namespace lacut::la::cpu {

int default_threads() {
  static const std::optional<int> quota =
      std::getenv("OMP_NUM_THREADS") == nullptr ? processor_quota("/") : std::nullopt;
  const int threads = openmp_threads();
  return std::min(threads, quota.value_or(threads));
}

void allow_all_processors() {
  const std::vector<int> processors = openmp_processors();
  if (!processors.empty()) system::run_on_processors(processors);
}

}  // namespace lacut::la::cpu
