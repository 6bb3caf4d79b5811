// Conversion of text to UTF-8, by iconv or by Windows' code pages.
#pragma once

#include <functional>
#include <string>

namespace lacut::io::system {

/// Appends the UTF-8 of all whole characters in `bytes`, and leaves the rest there. Returns false
/// at a byte that the encoding does not have.
using Decoder = std::function<bool(std::string& bytes, std::string& out)>;

/// Throws InvalidInput for an encoding that the system does not know.
Decoder decoder_for(const std::string& encoding);

}  // namespace lacut::io::system
