// Conversion of text to UTF-8.
#pragma once

#include <iconv.h>

#include <memory>
#include <string>

namespace lacut::io {

class Decoder {
 public:
  explicit Decoder(const std::string& encoding);

  /// Appends the UTF-8 of all whole characters in `bytes`, and leaves the rest there. Returns false
  /// at a byte that the encoding does not have.
  bool decode(std::string& bytes, std::string& out);

 private:
  struct Closer {
    void operator()(iconv_t handle) const { iconv_close(handle); }
  };
  std::unique_ptr<std::remove_pointer_t<iconv_t>, Closer> handle_;
};

/// The UTF-16 or UTF-32 that a byte-order mark or the zero bytes show, or else "".
std::string wide_encoding_of(std::string_view head);

bool is_utf8(std::string_view bytes);

/// A name as UTF-8. Bytes that are not are read as Windows-1252, and no-break spaces become spaces.
std::string tidy_name(std::string_view bytes);

}  // namespace lacut::io
