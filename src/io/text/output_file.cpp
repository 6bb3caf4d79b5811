#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

#include "io/text/fields.hpp"
#include "lacut/error.hpp"

namespace lacut::io {
namespace {

namespace fs = std::filesystem;

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return path == "-" || fs::is_other(fs::status(path, ignored));
}

bool is_standard_output(const fs::path& path) {
  return path == "-" || path == "/dev/stdout";
}

std::string in_quotes(std::string_view name) {
  std::string field = "\"";
  for (const char c : name) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  if (is_standard_output(path_)) {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (is_stream(path_)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    descriptor_ = open_temporary();
  }
  if (descriptor_ < 0) fail(errno);
  const bool compress = lower_case(path_.extension().string()) == ".gz";
  stream_ = adopt_descriptor(descriptor_, compress ? "wb" : "wT");
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::check_place(const fs::path& path) {
  // Opening a pipe just to close it would end its reader.
  if (!is_stream(path)) const OutputFile trial(path);
}

int OutputFile::open_temporary() {
  std::error_code error;
  target_ = fs::weakly_canonical(path_, error);
  if (error) fail(error.value());
  struct stat existing {};
  const bool exists = stat(target_.c_str(), &existing) == 0;
  if (!target_.has_filename() || (exists && S_ISDIR(existing.st_mode))) fail(EISDIR);
  if (exists && access(target_.c_str(), W_OK) != 0) fail(errno);
  constexpr mode_t kReadWrite = 0666;
  const mode_t mode = exists ? existing.st_mode & kReadWrite : kReadWrite;
  for (int attempt = 0;; ++attempt) {
    const fs::path name = target_.parent_path() / text(".lacut-", getpid(), '-', attempt, ".part");
    const int descriptor = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor >= 0) temporary_ = name;
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

void OutputFile::flush() {
  if (gzfwrite(buffer_.data(), 1, buffer_.size(), stream_.get()) != buffer_.size()) fail(errno);
  buffer_.clear();
}

void OutputFile::commit() {
  flush();
  if (gzflush(stream_.get(), Z_FINISH) != Z_OK) fail(errno);
  if (!temporary_.empty() && fsync(descriptor_) != 0) fail(errno);
  if (gzclose(stream_.release()) != Z_OK) fail(errno);
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void OutputFile::fail(int error) const {
  throw FileError(text("cannot write ", path_ == "-" ? "to standard output" : path_.string(), ": ",
                       std::generic_category().message(error)));
}

std::string as_word(std::string_view name) {
  const bool is_plain = name.find_first_of(" \t\",;|") == name.npos && !looks_like_comment(name);
  return is_plain ? std::string(name) : in_quotes(name);
}

bool starts_like_formula(std::string_view name) {
  return name.find_first_of("=+-@") == 0;
}

std::string as_csv_text(std::string_view name) {
  return starts_like_formula(name) ? in_quotes(text('\'', name)) : as_word(name);
}

}  // namespace lacut::io
