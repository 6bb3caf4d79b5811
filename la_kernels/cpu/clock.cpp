#include "cpu/clock.hpp"

#include <chrono>

namespace lacut::la::cpu {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void enter_phase(const char* /*name*/) noexcept {}

}  // namespace lacut::la::cpu
