#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <sys/stat.h>
#include <windows.h>

#include <memory>

#include "io/system/files.hpp"

namespace lacut::io::system {
namespace {

namespace fs = std::filesystem;

constexpr int kPlain = _O_BINARY | _O_NOINHERIT;

int binary_copy_of(int standard) {
  const int descriptor = _dup(standard);
  if (descriptor >= 0) _setmode(descriptor, _O_BINARY);
  return descriptor;
}

struct CloseFile {
  void operator()(HANDLE file) const { CloseHandle(file); }
};

}  // namespace

int open_standard_input() {
  return binary_copy_of(0);
}

int open_standard_output() {
  return binary_copy_of(1);
}

int open_to_read(const fs::path& file) {
  return _wopen(file.c_str(), _O_RDONLY | kPlain);
}

int open_to_write(const fs::path& stream) {
  return _wopen(stream.c_str(), _O_WRONLY | kPlain);
}

// Its permissions come from its folder.
int create_new(const fs::path& file, const fs::path& /*model*/) {
  return _wopen(file.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | kPlain, _S_IREAD | _S_IWRITE);
}

std::size_t size_of(int descriptor) {
  struct _stat64 status {};
  const bool is_regular = _fstat64(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  return is_regular ? static_cast<std::size_t>(status.st_size) : 0;
}

bool flush_to_disk(int descriptor) {
  return _commit(descriptor) == 0;
}

void close(int descriptor) {
  _close(descriptor);
}

// The full names of NUL, CON and pipes start so.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::absolute(path, ignored).native().starts_with(LR"(\\.\)");
}

bool may_write(const fs::path& file) {
  constexpr int kWriting = 2;
  return _waccess(file.c_str(), kWriting) == 0;
}

// The standard library of MinGW follows no links.
fs::path resolve(const fs::path& file, std::error_code& error) {
  constexpr DWORD kLongestPath = 32'768;
  fs::path absolute = fs::absolute(file, error);
  HANDLE handle = CreateFileW(absolute.c_str(), 0, 0, nullptr, OPEN_EXISTING, 0, nullptr);
  if (handle == INVALID_HANDLE_VALUE) return absolute;
  const std::unique_ptr<void, CloseFile> owner(handle);
  std::wstring name(kLongestPath, 0);
  name.resize(GetFinalPathNameByHandleW(handle, name.data(), kLongestPath, 0));
  constexpr std::wstring_view kRemote = LR"(\\?\UNC\)";
  constexpr std::wstring_view kLocal = LR"(\\?\)";
  if (name.starts_with(kRemote)) return LR"(\\)" + name.substr(kRemote.size());
  return name.starts_with(kLocal) ? fs::path(name.substr(kLocal.size())) : absolute;
}

bool is_same_place(const fs::path& a, const fs::path& b) {
  return CompareStringOrdinal(a.c_str(), -1, b.c_str(), -1, /*bIgnoreCase=*/TRUE) == CSTR_EQUAL;
}

int process_id() {
  return _getpid();
}

}  // namespace lacut::io::system
