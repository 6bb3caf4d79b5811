// What the process's container allows it. `root` holds proc/ and sys/.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace lacut::la::cpu {

/// The tightest CPU quota of its control groups, rounded up to whole processors.
std::optional<int> processor_quota(const std::filesystem::path& root);

/// The bytes of the machine without swap space, or the tightest limit of its control groups.
std::int64_t usable_memory(const std::filesystem::path& root = "/");

}  // namespace lacut::la::cpu
