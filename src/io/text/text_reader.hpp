// A file as UTF-8 lines that end in \n or \r\n, a block at a time. A line break in a quoted cell
// becomes kQuotedBreak.
#pragma once

#include <cstdint>
#include <optional>

#include "io/system/decoder.hpp"
#include "io/text/encoding.hpp"
#include "io/text/input_file.hpp"

namespace lacut::io {

inline constexpr std::size_t kLongestLine = std::size_t{64} << 20U;

[[noreturn]] void fail_at_line(std::int64_t line, std::string_view message);

class TextReader {
 public:
  /// An empty `encoding` is found from the content.
  TextReader(InputFile& file, const std::string& encoding);

  /// The whole lines that are at hand, which end in \n; empty at the end of the file. They stay
  /// valid until the call after they have all been consumed.
  std::string_view peek();
  void consume(std::size_t bytes, std::int64_t lines);

  std::optional<std::string_view> next_line();
  /// The number of the last line consumed, counted from 1.
  std::int64_t line() const { return line_; }

  /// Runs parse(), and puts that line's number before the message of any error.
  template <class Parse>
  auto on_this_line(Parse parse) const {
    try {
      return parse();
    } catch (const InvalidInput& error) {
      fail_at_line(line_, error.what());
    }
  }

  /// Whether the file ends with the lines at hand.
  bool is_at_end() const { return is_at_end_; }
  bool lacks_last_newline() const { return lacks_last_newline_; }
  std::size_t known_size() const { return file_.known_size(); }

 private:
  void refill();
  bool append_block();

  InputFile& file_;
  system::Decoder decoder_;  ///< empty for UTF-8
  std::string undecoded_;
  std::string buffer_;
  std::size_t begin_ = 0;      ///< of what is not consumed
  std::size_t lines_end_ = 0;  ///< of the whole lines
  std::size_t filled_ = 0;
  std::int64_t line_ = 0;
  bool is_at_end_ = false;
  bool lacks_last_newline_ = false;
};

}  // namespace lacut::io
