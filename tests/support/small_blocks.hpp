// While one lives, device 0 takes even a small graph in many blocks.
#pragma once

#include "cuda/context.hpp"

namespace lacut::test {

class SmallBlocks {
 public:
  SmallBlocks(la::Index items, la::Index rows) {
    const la::cuda::Selection selection(0);
    la::cuda::Lease(0)->limits = {.fewest_items = items, .most_items = items, .most_rows = rows};
  }
  SmallBlocks(const SmallBlocks&) = delete;
  SmallBlocks& operator=(const SmallBlocks&) = delete;
  ~SmallBlocks() { la::cuda::release_kept_contexts(); }
};

}  // namespace lacut::test
