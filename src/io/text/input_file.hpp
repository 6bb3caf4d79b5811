// The bytes of a file or of standard input, unpacked if they are gzipped.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "io/text/gz_handle.hpp"
#include "lacut/error.hpp"

namespace lacut::io {

class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);

  /// The first bytes, which `read` will return again.
  std::string_view head() const { return head_; }
  /// Fills the buffer, unless the file ends first.
  std::size_t read(std::span<char> buffer);
  /// The size of a plain regular file, and otherwise 0.
  std::size_t known_size() const { return known_size_; }

 private:
  std::size_t read_stream(std::span<char> buffer);

  GzHandle stream_;
  std::string head_;
  std::size_t head_taken_ = 0;
  std::size_t known_size_ = 0;
};

/// Runs read(), and puts the file's name before the message of any error in its content.
template <class Read>
auto naming_file(const std::filesystem::path& path, Read read) {
  const std::string name = path == "-" ? "standard input" : path.string();
  try {
    return read();
  } catch (const InvalidInput& error) {
    throw InvalidInput(name + ": " + error.what());
  } catch (const FileError& error) {
    throw FileError(name + ": " + error.what());
  } catch (const std::bad_alloc&) {
    throw OutOfMemory(name + ": out of memory while reading", 0);
  }
}

}  // namespace lacut::io
