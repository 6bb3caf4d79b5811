// std::from_chars for a double. Apple's standard library lacks it, and fast_float stands in there.
#pragma once

#include <charconv>

#ifdef LACUT_WITH_FAST_FLOAT
#include <fast_float/fast_float.h>

#include <cmath>
#include <string_view>
#endif

namespace lacut::io {

inline std::from_chars_result read_double(const char* first, const char* last, double& value) {
#ifdef LACUT_WITH_FAST_FLOAT
  const auto parsed = fast_float::from_chars(first, last, value);
  // Before version 4, digits that overflow give infinity, which would be a constraint.
  const bool overflows =
      parsed.ec == std::errc{} && std::isinf(value) &&
      std::string_view(first, parsed.ptr).find_first_of("iI") == std::string_view::npos;
  return {parsed.ptr, overflows ? std::errc::result_out_of_range : parsed.ec};
#else
  return std::from_chars(first, last, value);
#endif
}

}  // namespace lacut::io
