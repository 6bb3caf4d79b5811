// Run-time choice of the instruction set, so that one build runs anywhere and still uses AVX2.
#pragma once

namespace lacut::la::cpu {

template <class Loop>
[[gnu::flatten]] void with_baseline(const Loop& loop) {
  loop();
}

#ifdef __x86_64__
template <class Loop>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2")]] void with_avx2(const Loop& loop) {
  loop();
}
#endif

/// Compiles loop() once for each instruction set, and runs the best one that this machine has.
template <class Loop>
void with_widest_vectors(const Loop& loop) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    with_avx2(loop);
    return;
  }
#endif
  with_baseline(loop);
}

}  // namespace lacut::la::cpu
