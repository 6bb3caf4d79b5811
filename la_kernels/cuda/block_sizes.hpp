// How many scalar products, or entries of a sort, the device takes on at a time.
#pragma once

#include <algorithm>

#include "cuda/device.hpp"

namespace lacut::la::cuda {

/// No result depends on these. Tests lower them, so that small graphs have many blocks.
struct BlockLimits {
  /// About four for each thread that a large device runs at once.
  Index fewest_items = 1 << 19;
  /// A tenth of the products at which cuSPARSE is known to give up.
  Index most_items = 1 << 27;
  /// ALG1 is known to refuse one more.
  Index most_rows = 1 << 22;
};

class BlockSizes {
 public:
  /// Of cuSPARSE's buffer, the operand that is gathered for it, and the result.
  static constexpr double kBytesPerProduct = 28 + 12 + 12;

  BlockSizes(const Device& device, const BlockLimits& limits) : device_(device), limits_(limits) {}

  /// A block takes the memory that the solve has needed before and that now lies idle in the pool,
  /// less what is `reserved` for results. If that is little, it adds a small share to the rest.
  Index products(double reserved = 0) const {
    constexpr double kShareOfIdle = 0.75;  // the rest is for the arrays with an item for each row
    constexpr double kShareToAdd = 0.09;   // with 0.125, `fast` takes 69 bytes an edge of photo-9m
    const double idle = kShareOfIdle * (static_cast<double>(device_.idle_bytes()) - reserved);
    const double added = kShareToAdd * static_cast<double>(device_.bytes_in_use());
    return within_limits(std::max(idle, added) / kBytesPerProduct);
  }

  Index within_limits(double items) const {
    return static_cast<Index>(
        std::min<double>(std::max<double>(items, limits_.fewest_items), limits_.most_items));
  }

  Index most_rows() const { return limits_.most_rows; }

 private:
  const Device& device_;
  BlockLimits limits_;
};

}  // namespace lacut::la::cuda
