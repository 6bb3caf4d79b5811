// A file that appears whole or not at all: it is written under another name, and then renamed.
#pragma once

#include <filesystem>

#include "io/text/gz_handle.hpp"
#include "io/text/words.hpp"

namespace lacut::io {

/// "-", pipes and devices are written directly. A name that ends in ".gz" is compressed.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Throws FileError if the file could not be created. Changes nothing.
  static void check_place(const std::filesystem::path& path);

  template <class... Parts>
  void write(const Parts&... parts) {
    constexpr std::size_t kBufferSize = std::size_t{1} << 20U;
    (append(buffer_, parts), ...);
    if (buffer_.size() >= kBufferSize) flush();
  }

  /// Without this call, nothing is left behind.
  void commit();

 private:
  int open_temporary();
  void flush();
  [[noreturn]] void fail(int error) const;
  [[noreturn]] void fail(std::error_code error) const;

  std::filesystem::path path_;
  std::filesystem::path target_;  ///< behind any symbolic link
  std::filesystem::path temporary_;
  int descriptor_ = -1;
  GzHandle stream_;
  std::string buffer_;
};

/// A name as one field between blanks.
std::string as_word(std::string_view name);

/// A name as a CSV field. One that a spreadsheet would run as a formula gets a leading apostrophe.
std::string as_csv_text(std::string_view name);
bool starts_like_formula(std::string_view name);

}  // namespace lacut::io
