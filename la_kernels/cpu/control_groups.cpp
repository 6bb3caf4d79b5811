#include "cpu/control_groups.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <string>

#include "system/system.hpp"

namespace lacut::la::cpu {
namespace {

namespace fs = std::filesystem;

constexpr double kNoQuota = std::numeric_limits<double>::infinity();

/// Version 2 has "QUOTA PERIOD" in one file, and version 1 a file for each. No limit is max or −1.
double processors_in(const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : kNoQuota;
}

double bytes_in(const fs::path& group) {
  double bytes = 0;
  if (!(std::ifstream(group / "memory.max") >> bytes))
    std::ifstream(group / "memory.limit_in_bytes") >> bytes;
  return bytes > 0 ? bytes : kNoQuota;
}

/// A container may see its own group as the top, so folders that do not exist are passed over.
double tightest(const fs::path& root, const std::string& controller,
                double (*quota_in)(const fs::path&)) {
  double quota = kNoQuota;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 &&
        ("," + controllers + ",").find("," + controller + ",") == std::string::npos)
      continue;
    fs::path folder = root / "sys/fs/cgroup" / (is_version_2 ? "" : controller);
    quota = std::min(quota, quota_in(folder));
    for (const fs::path& part : fs::path(group).relative_path())
      quota = std::min(quota, quota_in(folder /= part));
  }
  return quota;
}

}  // namespace

std::optional<int> processor_quota(const fs::path& root) {
  const double quota = tightest(root, "cpu", processors_in);
  if (quota >= std::numeric_limits<int>::max()) return std::nullopt;
  return static_cast<int>(std::ceil(quota));
}

std::int64_t usable_memory(const fs::path& root) {
  const auto machine = static_cast<double>(system::memory_bytes());
  return static_cast<std::int64_t>(std::min(machine, tightest(root, "memory", bytes_in)));
}

}  // namespace lacut::la::cpu
