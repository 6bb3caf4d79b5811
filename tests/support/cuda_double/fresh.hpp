// A fresh double, which must have no leaks and no violations when the test ends.
#pragma once

#include "cuda/context.hpp"
#include "support/catch.hpp"
#include "support/cuda_double/state.hpp"

namespace lacut::test {

using cuda_double::counts;
using cuda_double::state;

struct FreshDouble {
  FreshDouble() {
    state();  // so that it outlives the kept contexts
    la::cuda::release_kept_contexts();
    state() = {};
    counts() = {};
  }
  FreshDouble(const FreshDouble&) = delete;
  FreshDouble& operator=(const FreshDouble&) = delete;
  ~FreshDouble() {
    CHECK(is_clean());
    state() = {};
  }

  static bool is_clean() {
    const auto fails = std::exchange(state().fails, nullptr);
    la::cuda::release_kept_contexts();
    state().fails = fails;
    return state().is_clean();
  }
};

}  // namespace lacut::test
