// What each system does in its own way: encodings, and the digits of a double.
#include "io/system/decoder.hpp"
#include "io/text/read_double.hpp"
#include "lacut/error.hpp"
#include "support/catch.hpp"

namespace lacut::test {

using namespace std::string_literals;

TEST_CASE("a decoder takes its bytes in any pieces") {
  struct Sample {
    std::string encoding;
    std::string bytes;
    std::string text;
  };
  const Sample sample = GENERATE(
      Sample{"UTF-8", "aж图😀", "aж图😀"}, Sample{"UTF-16LE", "a\0\x3D\xD8\0\xDE\x36\x04"s, "a😀ж"},
      Sample{"utf-16be", "\0a\xD8\x3D\xDE\0"s, "a😀"},
      Sample{"UTF-32LE", "\0\xF6\x01\0a\0\0\0"s, "😀a"}, Sample{"UTF-32BE", "\0\x01\xF6\0"s, "😀"},
      Sample{"windows-1252", "\x80\xE9", "€é"}, Sample{"ISO-8859-2", "\xB3", "ł"},
      Sample{"latin1", "\xE9", "é"}, Sample{"Shift_JIS", "x\x90\x7D", "x図"});
  CAPTURE(sample.encoding);
  const io::system::Decoder decode = io::system::decoder_for(sample.encoding);
  std::string rest;
  std::string decoded;
  for (const char byte : sample.bytes) REQUIRE(decode(rest += byte, decoded));
  CHECK(decoded == sample.text);
  CHECK(rest.empty());
}

TEST_CASE("a decoder stops at bytes that are no text") {
  using Sample = std::pair<std::string, std::string>;
  auto [encoding, bytes] =
      GENERATE(Sample{"UTF-8", "a\xE9 bc"}, Sample{"UTF-8", "a\x80"}, Sample{"UTF-8", "a\xC0\xAF"},
               Sample{"UTF-16LE", "a\0\0\xDEx\0"s}, Sample{"UTF-16LE", "a\0\x3D\xD8x\0"s},
               Sample{"UTF-32LE", "a\0\0\0\0\0\x11\0"s});
  std::string decoded;
  CHECK(!io::system::decoder_for(encoding)(bytes, decoded));
  CHECK(decoded == "a");
  CHECK_THROWS_AS(io::system::decoder_for(GENERATE("klingon", "cp1", "cp")), InvalidInput);
}

TEST_CASE("digits that overflow are told from the word for infinity") {
  const auto status_of = [](std::string_view digits) {
    double value = 0;
    return io::read_double(digits.data(), digits.data() + digits.size(), value).ec;
  };
  CHECK(status_of("-1e999") == std::errc::result_out_of_range);
  CHECK(status_of("-Inf") == std::errc{});
  CHECK(status_of("5e-324") == std::errc{});
}

}  // namespace lacut::test
