// Small tools for words and lines.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "graph/message.hpp"

namespace lacut::io {

inline bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\r';
}

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Also removes the no-break spaces and byte-order marks that pasting and joining leave behind.
inline std::string_view trim(std::string_view field) {
  for (std::size_t before = 0; before != field.size();) {
    before = field.size();
    while (!field.empty() && is_blank(field.front())) field.remove_prefix(1);
    while (!field.empty() && is_blank(field.back())) field.remove_suffix(1);
    for (const std::string_view invisible : {"\u00A0", "\uFEFF", "\u200B", "\x1A"}) {
      if (field.starts_with(invisible)) field.remove_prefix(invisible.size());
      if (field.ends_with(invisible)) field.remove_suffix(invisible.size());
    }
  }
  return field;
}

inline std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

/// Input for a message: in quotes, cut short, in UTF-8, and with nothing that steers a terminal.
std::string excerpt(std::string_view input);

/// Stands for a line break inside a quoted cell, so that its row stays one line.
inline constexpr char kQuotedBreak = '\v';

/// How many lines of the file a row takes.
inline std::int64_t lines_in(std::string_view row) {
  return row.find(kQuotedBreak) == std::string_view::npos
             ? 1
             : 1 + std::ranges::count(row, kQuotedBreak);
}

/// Takes the first line off `rest`.
inline std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

}  // namespace lacut::io
