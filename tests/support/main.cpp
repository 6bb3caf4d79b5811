// A test program's start. It exits with 77, which CTest shows as skipped, if it needs a GPU that
// is not there.
#define CATCH_CONFIG_RUNNER
#include <iostream>

#include "support/catch.hpp"
#if __has_include(<catch2/catch_session.hpp>) && !defined(LACUT_CATCH2_SINGLE_HEADER)
#include <catch2/catch_session.hpp>
#endif

#include "lacut/solve.hpp"

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  constexpr int kSkipped = 77;
  if (argc > 1 && std::string_view(argv[argc - 1]) == "--needs-gpu") {
    --argc;
    for (const lacut::BackendInfo& info : lacut::backends()) {
      if (info.backend != lacut::Backend::Cuda || info.usable) continue;
      std::cout << "skipped: " << info.detail << '\n';
      return kSkipped;
    }
  }
  return Catch::Session().run(argc, argv) == 0 ? 0 : 1;
}
