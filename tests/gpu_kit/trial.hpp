// The measurements of the GPU kit. Each prints lines of tab-separated fields, the first of which
// names the kind of line, and throws if the device is wrong.
#pragma once

#include <filesystem>

#include "lacut/lacut.hpp"

namespace lacut::kit {

/// A small solve on the device, which shows that it runs at all.
void probe();

/// A file for each kind of problem.
void write_problems(const std::filesystem::path& folder, std::int64_t edges);

/// An image: cold, warm, by sorting and on the CPU.
void time_mode(Mode mode, std::int64_t edges);

/// `segment` on a volume, from the device's memory and on the CPU.
void segment_volume(std::int64_t edges);

/// Hubs of a tenth of that size and of that size, whose memory must grow no faster than they do.
void compare_hubs(std::int64_t edges);

/// `P` and `PD` on the largest image up to that size for which device and host have room.
void solve_largest(std::int64_t most_edges);

/// The best `min_device_edges` for images up to that size.
void find_threshold(std::int64_t most_edges);

}  // namespace lacut::kit
