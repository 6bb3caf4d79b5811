#include "cpu/processors.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>

namespace lacut::la::cpu {
namespace {

namespace fs = std::filesystem;

constexpr double kNoQuota = std::numeric_limits<double>::infinity();

/// Version 2 has "QUOTA PERIOD" in one file, and version 1 a file for each. No limit is max or −1.
double quota_in(const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : kNoQuota;
}

/// A container may see its own group as the top, so folders that do not exist are passed over.
double tightest_along(fs::path folder, const fs::path& group) {
  double quota = quota_in(folder);
  for (const fs::path& part : group.relative_path())
    quota = std::min(quota, quota_in(folder /= part));
  return quota;
}

}  // namespace

std::optional<int> processor_quota(const fs::path& root) {
  double quota = kNoQuota;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    const fs::path top = root / "sys/fs/cgroup" / (controllers.empty() ? "" : "cpu");
    quota = std::min(quota, tightest_along(top, group));
  }
  if (quota >= std::numeric_limits<int>::max()) return std::nullopt;
  return static_cast<int>(std::ceil(quota));
}

int default_threads() {
  static const std::optional<int> quota =
      std::getenv("OMP_NUM_THREADS") == nullptr ? processor_quota("/") : std::nullopt;
  const int threads = omp_get_max_threads();
  return std::min(threads, quota.value_or(threads));
}

void allow_all_processors() {
  if (omp_get_proc_bind() == omp_proc_bind_false) return;
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  std::array<int, CPU_SETSIZE> processors{};
  for (int place = 0; place < omp_get_num_places(); ++place) {
    const int count = omp_get_place_num_procs(place);
    if (count > CPU_SETSIZE) return;
    omp_get_place_proc_ids(place, processors.data());
    for (int i = 0; i < count; ++i) CPU_SET(processors[i], &allowed);
  }
  sched_setaffinity(0, sizeof allowed, &allowed);  // if it fails, the thread is only slower
}

}  // namespace lacut::la::cpu
