#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/system/files.hpp"

namespace lacut::io::system {

namespace fs = std::filesystem;

int open_standard_input() {
  return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
}

int open_standard_output() {
  return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
}

int open_to_read(const fs::path& file) {
  return open(file.c_str(), O_RDONLY | O_CLOEXEC);
}

int open_to_write(const fs::path& stream) {
  return open(stream.c_str(), O_WRONLY | O_CLOEXEC);
}

int create_new(const fs::path& file, const fs::path& model) {
  constexpr mode_t kReadWrite = 0666;
  struct stat status {};
  const mode_t mode = stat(model.c_str(), &status) == 0 ? status.st_mode & kReadWrite : kReadWrite;
  return open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
}

std::size_t size_of(int descriptor) {
  struct stat status {};
  const bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  return is_regular ? static_cast<std::size_t>(status.st_size) : 0;
}

bool flush_to_disk(int descriptor) {
  return fsync(descriptor) == 0;
}

void close(int descriptor) {
  ::close(descriptor);
}

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

bool may_write(const fs::path& file) {
  return access(file.c_str(), W_OK) == 0;
}

fs::path resolve(const fs::path& file, std::error_code& error) {
  const fs::path absolute = fs::absolute(file, error);
  return error ? file : fs::weakly_canonical(absolute, error);
}

// Where case is ignored, as on macOS, a file with one link has several names.
bool is_same_place(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return a == b || (fs::equivalent(a, b, ignored) && fs::hard_link_count(a, ignored) == 1);
}

int process_id() {
  return getpid();
}

}  // namespace lacut::io::system
