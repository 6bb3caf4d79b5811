#include "io/text/encoding.hpp"

#include <algorithm>

#include "io/system/decoder.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

bool is_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; });
}

/// Never fails: the five bytes that the code page lacks are read as Latin-1.
std::string from_windows_1252(std::string_view bytes) {
  std::string rest(bytes);
  std::string decoded;
  for (const system::Decoder decode = system::decoder_for("CP1252"); !decode(rest, decoded);
       rest.erase(0, 1)) {
    decoded += {'\xC2', rest.front()};
  }
  return decoded;
}

}  // namespace

std::string wide_encoding_of(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Digits and separators have a zero in their high byte.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] > head.size() / 4) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] > head.size() / 4) return "UTF-16BE";
  return "";
}

bool is_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return true;
  std::string rest(bytes);
  std::string decoded;
  return system::decoder_for("UTF-8")(rest, decoded) && rest.empty();
}

std::string tidy_name(std::string_view bytes) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::string name = is_utf8(bytes) ? std::string(bytes) : from_windows_1252(bytes);
  for (std::size_t at = 0; (at = name.find(kNoBreakSpace, at)) != std::string::npos;) {
    name.replace(at, kNoBreakSpace.size(), " ");
  }
  return name;
}

std::string excerpt(std::string_view input) {
  constexpr std::size_t kLongest = 60;
  std::string shown = tidy_name(input);
  if (shown.size() > kLongest) {
    std::size_t end = kLongest;
    while ((shown[end] & 0xC0) == 0x80) --end;  // not inside a character
    shown = shown.substr(0, end) + "...";
  }
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' '; }, ' ');
  return text('"', shown, '"');
}

}  // namespace lacut::io
