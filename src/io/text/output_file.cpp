#include "io/text/output_file.hpp"

#include <cerrno>
#include <system_error>

#include "io/text/fields.hpp"
#include "lacut/error.hpp"

namespace lacut::io {
namespace {

namespace fs = std::filesystem;

bool is_stream(const fs::path& path) {
  return path == "-" || system::is_stream(path);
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
    descriptor_ = system::open_standard_output();
  } else if (is_stream(path_)) {
    descriptor_ = system::open_to_write(path_);
  } else {
    descriptor_ = open_temporary();
  }
  if (descriptor_ < 0) fail(errno);
  const bool compress = lower_case(path_.extension().string()) == ".gz";
  stream_ = adopt_descriptor(descriptor_, compress ? "wb" : "wT");
}

OutputFile::~OutputFile() {
  stream_.reset();  // Windows removes no open file
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void OutputFile::check_place(const fs::path& path) {
  // Opening a pipe just to close it would end its reader.
  if (!is_stream(path)) const OutputFile trial(path);
}

int OutputFile::open_temporary() {
  std::error_code error;
  target_ = system::resolve(path_, error);
  if (error) fail(error);
  if (!target_.has_filename() || fs::is_directory(target_, error)) fail(EISDIR);
  if (fs::exists(target_, error) && !system::may_write(target_)) fail(errno);
  for (int attempt = 0;; ++attempt) {
    const fs::path name =
        target_.parent_path() / text(".lacut-", system::process_id(), '-', attempt, ".part");
    const int descriptor = system::create_new(name, target_);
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
  if (!temporary_.empty() && !system::flush_to_disk(descriptor_)) fail(errno);
  if (gzclose(stream_.release()) != Z_OK) fail(errno);
  std::error_code error;
  if (!temporary_.empty()) fs::rename(temporary_, target_, error);
  if (error) fail(error);
  temporary_.clear();
}

void OutputFile::fail(int error) const {
  fail({error, std::generic_category()});
}

void OutputFile::fail(std::error_code error) const {
  throw FileError(text("cannot write ", path_ == "-" ? "to standard output" : path_.string(), ": ",
                       error.message()));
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
