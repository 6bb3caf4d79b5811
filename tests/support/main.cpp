// A test program's start. It exits with 77, which CTest shows as skipped, if it needs a GPU that
// is not there. One that is there and cannot be used is a failure.
#define CATCH_CONFIG_RUNNER
#include <iostream>

#include "support/catch.hpp"
#if __has_include(<catch2/catch_session.hpp>) && !defined(LACUT_CATCH2_SINGLE_HEADER)
#include <catch2/catch_session.hpp>
#endif

#include "support/gpu.hpp"

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  constexpr int kSkipped = 77;
  if (argc > 1 && std::string_view(argv[argc - 1]) == "--needs-gpu") {
    --argc;
    const lacut::test::Gpu gpu = lacut::test::gpu_here();
    if (gpu != lacut::test::Gpu::Usable) {
      const bool is_absent = gpu == lacut::test::Gpu::Absent;
      std::cout << (is_absent ? "skipped: " : "failed: ") << lacut::backends().at(1).detail << '\n';
      return is_absent ? kSkipped : 1;
    }
  }
  return Catch::Session().run(argc, argv) == 0 ? 0 : 1;
}
