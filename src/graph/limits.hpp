// The largest input that the solver takes.
#pragma once

#include <cstdint>

namespace lacut {

/// A holds each edge twice, and node moves may double the labels, all within 32-bit indices.
inline constexpr std::int64_t kMostNodes = 1'000'000'000;
inline constexpr std::int64_t kMostEdges = 1'000'000'000;

/// Any sum of costs up to this is a finite double.
inline constexpr double kLargestCost = 1e290;

}  // namespace lacut
