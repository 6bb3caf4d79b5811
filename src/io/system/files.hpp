// What reading and writing ask of the operating system, in posix.cpp or windows.cpp. A descriptor
// is binary, and is not inherited. Failure is −1 or false, with errno.
#pragma once

#include <filesystem>

namespace lacut::io::system {

/// On Windows, a path would take a plain string for text in a code page.
inline std::filesystem::path path_from_utf8(std::string_view name) {
  return std::u8string(name.begin(), name.end());
}

int open_standard_input();
int open_standard_output();
int open_to_read(const std::filesystem::path& file);
int open_to_write(const std::filesystem::path& stream);
/// Fails with EEXIST if the name is taken. The file gets the permissions of `model`, if that
/// exists.
int create_new(const std::filesystem::path& file, const std::filesystem::path& model);

/// That of a regular file, and otherwise 0.
std::size_t size_of(int descriptor);
bool flush_to_disk(int descriptor);
void close(int descriptor);

/// A pipe or a device.
bool is_stream(const std::filesystem::path& path);
bool may_write(const std::filesystem::path& file);
/// The absolute path behind any links. The file need not exist.
std::filesystem::path resolve(const std::filesystem::path& file, std::error_code& error);
/// Whether two resolved paths name one place.
bool is_same_place(const std::filesystem::path& a, const std::filesystem::path& b);

int process_id();

}  // namespace lacut::io::system
