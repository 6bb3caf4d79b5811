#include "io/text/input_file.hpp"

#include <cerrno>
#include <system_error>

#include "io/text/words.hpp"

namespace lacut::io {
namespace {

[[noreturn]] void fail(std::string_view action, int error) {
  throw FileError(text("cannot ", action, ": ", std::generic_category().message(error)));
}

void refuse_containers(std::string_view head) {
  struct Signature {
    std::string_view magic;
    std::string_view what;
  };
  static constexpr std::array<Signature, 8> kSignatures{
      {{"PK\x03\x04", "a zip archive, such as .xlsx or .npz"},
       {"BZh91AY", "compressed with bzip2"},
       {"\xFD\x37zXZ", "compressed with xz"},
       {"\x28\xB5\x2F\xFD", "compressed with zstd"},
       {"\x1F\x8B", "gzipped twice"},
       {"\x89HDF", "an HDF5 file"},
       {"PAR1\x15", "a Parquet file"},
       {"\xD0\xCF\x11\xE0", "an Excel workbook"}}};
  for (const Signature& signature : kSignatures) {
    if (head.starts_with(signature.magic)) {
      throw InvalidInput(text("this is ", signature.what, ": unpack it, or export it as text"));
    }
  }
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& path) {
  const int descriptor = path == "-" ? system::open_standard_input() : system::open_to_read(path);
  if (descriptor < 0) fail("open it", errno);
  stream_ = adopt_descriptor(descriptor, "rb");

  constexpr unsigned kPackedBuffer = 128 * 1024;
  constexpr std::size_t kHeadSize = 512;
  gzbuffer(stream_.get(), kPackedBuffer);
  head_.resize(kHeadSize);
  head_.resize(read_stream(head_));
  refuse_containers(head_);
  if (gzdirect(stream_.get()) != 0) known_size_ = system::size_of(descriptor);
}

std::size_t InputFile::read(std::span<char> buffer) {
  const std::size_t replayed = head_.copy(buffer.data(), buffer.size(), head_taken_);
  head_taken_ += replayed;
  return replayed + read_stream(buffer.subspan(replayed));
}

std::size_t InputFile::read_stream(std::span<char> buffer) {
  const std::size_t count = gzfread(buffer.data(), 1, buffer.size(), stream_.get());
  int status = Z_OK;
  gzerror(stream_.get(), &status);
  if (status == Z_OK) return count;
  if (status == Z_ERRNO) fail("read it", errno);
  if (status == Z_MEM_ERROR) throw std::bad_alloc();
  throw InvalidInput(status == Z_BUF_ERROR ? "the gzip data ends early: the file was cut off"
                                           : "the gzip data is damaged");
}

}  // namespace lacut::io
