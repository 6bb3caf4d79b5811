#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <memory>

#include "io/system/decoder.hpp"
#include "io/text/words.hpp"
#include "lacut/error.hpp"

namespace lacut::io::system {
namespace {

bool convert(iconv_t handle, std::string& bytes, std::string& out) {
  constexpr std::size_t kMostGrowth = 4;
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = kMostGrowth * bytes.size();
  out.resize(out.size() + output_left);
  char* output = out.data() + out.size() - output_left;
  const bool stopped = iconv(handle, &input, &input_left, &output, &output_left) == SIZE_MAX;
  const bool is_valid = !stopped || errno != EILSEQ;
  out.resize(out.size() - output_left);
  bytes.erase(0, bytes.size() - input_left);
  return is_valid;
}

}  // namespace

Decoder decoder_for(const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InvalidInput(text("unknown encoding ", excerpt(encoding), "; `iconv -l` lists them"));
  }
  const std::shared_ptr<std::remove_pointer_t<iconv_t>> handle(opened, iconv_close);
  return
      [handle](std::string& bytes, std::string& out) { return convert(handle.get(), bytes, out); };
}

}  // namespace lacut::io::system
