// Windows does not say where a conversion failed, so this one goes character by character.
#include <windows.h>

#include <bit>
#include <map>

#include "io/system/decoder.hpp"
#include "io/text/fields.hpp"
#include "io/text/words.hpp"
#include "lacut/error.hpp"

namespace lacut::io::system {
namespace {

/// Windows numbers these four, but does not convert from them.
enum WidePage : UINT { kUtf16Little = 1200, kUtf16Big, kUtf32Little = 12'000, kUtf32Big };

/// 0 for an unknown name.
UINT page_named(const std::string& encoding) {
  static const std::map<std::string, UINT> names{{"utf8", CP_UTF8},      {"utf16le", kUtf16Little},
                                                 {"utf16be", kUtf16Big}, {"utf32le", kUtf32Little},
                                                 {"utf32be", kUtf32Big}, {"ascii", 20'127},
                                                 {"latin1", 28'591},     {"latin2", 28'592},
                                                 {"koi8r", 20'866},      {"macintosh", 10'000},
                                                 {"shiftjis", 932},      {"gbk", 936},
                                                 {"euckr", 949},         {"big5", 950}};
  static const std::map<std::string, UINT> series{{"cp", 0}, {"windows", 0}, {"iso8859", 28'590}};
  std::string name = lower_case(encoding);
  std::erase_if(name, [](char c) { return c == '-' || c == '_'; });
  if (names.contains(name)) return names.at(name);
  for (const auto& [start, first] : series) {
    if (!name.starts_with(start)) continue;
    UINT number = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data() + start.size(), end, number).ptr != end) continue;
    CPINFO info{};
    const bool is_known = first + number > CP_THREAD_ACP && GetCPInfo(first + number, &info) != 0;
    if (is_known && info.MaxCharSize <= 2) return first + number;
  }
  return 0;
}

std::size_t unit_size(UINT page) {
  if (page == kUtf16Little || page == kUtf16Big) return 2;
  return page == kUtf32Little || page == kUtf32Big ? 4 : 1;
}

char32_t first_unit(UINT page, std::string_view bytes) {
  const std::size_t size = unit_size(page);
  const bool is_big = page == kUtf16Big || page == kUtf32Big;
  char32_t unit = 0;
  for (std::size_t i = 0; i < size; ++i)
    unit = unit << 8U | static_cast<unsigned char>(bytes[is_big ? i : size - 1 - i]);
  return unit;
}

/// Of the character that starts with this unit.
std::size_t length_of(UINT page, char32_t unit) {
  if (unit_size(page) > 1) return unit_size(page) == 4 || IS_HIGH_SURROGATE(unit) ? 4 : 2;
  const auto byte = static_cast<unsigned char>(unit);
  if (page == CP_UTF8) return std::clamp(std::countl_one(byte), 1, 4);
  return IsDBCSLeadByteEx(page, byte) != 0 ? 2 : 1;
}

/// Empty if it is no character.
std::wstring as_utf16(UINT page, std::string_view character) {
  constexpr char32_t kPlane = 0x10000;
  constexpr char32_t kLargest = 0x10FFFF;
  constexpr char32_t kPerSurrogate = 0x400;
  std::wstring units;
  if (unit_size(page) == 1) {
    units.resize(2);
    units.resize(MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, character.data(),
                                     static_cast<int>(character.size()), units.data(), 2));
    return units;
  }
  for (; !character.empty(); character.remove_prefix(unit_size(page))) {
    const char32_t unit = first_unit(page, character);
    if (unit < kPlane) {
      units += static_cast<wchar_t>(unit);
    } else if (unit <= kLargest) {
      units += static_cast<wchar_t>(HIGH_SURROGATE_START + (unit - kPlane) / kPerSurrogate);
      units += static_cast<wchar_t>(LOW_SURROGATE_START + unit % kPerSurrogate);
    }
  }
  return units;
}

bool append_utf8(const std::wstring& units, std::string& out) {
  std::array<char, 8> bytes{};
  const int length = WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, units.data(),
                                         static_cast<int>(units.size()), bytes.data(), bytes.size(),
                                         nullptr, nullptr);
  out.append(bytes.data(), length);
  return length > 0;
}

bool convert(UINT page, std::string& bytes, std::string& out) {
  std::string_view rest = bytes;
  bool is_valid = true;
  while (is_valid && rest.size() >= unit_size(page)) {
    const std::size_t length = length_of(page, first_unit(page, rest));
    if (length > rest.size()) break;
    is_valid = append_utf8(as_utf16(page, rest.substr(0, length)), out);
    if (is_valid) rest.remove_prefix(length);
  }
  bytes.erase(0, bytes.size() - rest.size());
  return is_valid;
}

}  // namespace

Decoder decoder_for(const std::string& encoding) {
  const UINT page = page_named(encoding);
  if (page == 0) {
    throw InvalidInput(text("unknown encoding ", excerpt(encoding),
                            "; name a code page, such as cp1251, or UTF-16LE or its like"));
  }
  return [page](std::string& bytes, std::string& out) { return convert(page, bytes, out); };
}

}  // namespace lacut::io::system
