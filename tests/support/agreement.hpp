// A check that passed, and that compared the steps which a test names.
#pragma once

#include <algorithm>

#include "lacut/check.hpp"
#include "support/catch.hpp"

namespace lacut::test {

inline void require_agreement(const CheckReport& report, std::initializer_list<const char*> steps) {
  REQUIRE(report.mismatch.empty());
  REQUIRE(report.incomplete.empty());
  for (const char* name : steps) {
    CAPTURE(name);
    CHECK(std::ranges::count(report.operations, name, &CheckedOperation::name) > 0);
  }
}

}  // namespace lacut::test
