#include "cpu/processors.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>

#include "cpu/openmp.hpp"
#include "system/system.hpp"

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
  const int threads = openmp_threads();
  return std::min(threads, quota.value_or(threads));
}

void allow_all_processors() {
  const std::vector<int> processors = openmp_processors();
  if (!processors.empty()) system::run_on_processors(processors);
}

}  // namespace lacut::la::cpu
