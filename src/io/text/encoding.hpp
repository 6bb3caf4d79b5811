// Which encoding a text has.
#pragma once

#include <string>

namespace lacut::io {

/// The UTF-16 or UTF-32 that a byte-order mark or the zero bytes show, or else "".
std::string wide_encoding_of(std::string_view head);

bool is_utf8(std::string_view bytes);

/// A name as UTF-8. Bytes that are not are read as Windows-1252, and no-break spaces become spaces.
std::string tidy_name(std::string_view bytes);

}  // namespace lacut::io
