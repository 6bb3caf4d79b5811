// Text from words and numbers, for messages and files.
#pragma once

#include <array>
#include <charconv>
#include <string>

namespace lacut {

/// Appends text or a number. A double gets the fewest digits that read back exactly.
template <class T>
void append(std::string& out, const T& value) {
  if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, char>) {
    std::array<char, 32> digits;
    out.append(digits.data(),
               std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
  } else {
    out += value;
  }
}

template <class... Parts>
std::string text(const Parts&... parts) {
  std::string out;
  (append(out, parts), ...);
  return out;
}

}  // namespace lacut
