#include "io/text/text_reader.hpp"

#include <cstring>

#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// Enough to share among threads, and little enough to stay in the cache until it is parsed.
constexpr std::size_t kBlockSize = std::size_t{4} << 20U;

/// Classic Mac files end their lines with \r alone. The last byte waits for its successor.
void mend_lone_returns(std::span<char> bytes) {
  const std::string_view view(bytes.data(), bytes.size());
  for (std::size_t at = view.find('\r'); at != view.npos && at + 1 < view.size();
       at = view.find('\r', at + 1)) {
    if (view[at + 1] != '\n') bytes[at] = '\n';
  }
}

bool ends_cell(char c) {
  return std::string_view(",;|\t\r\n").find(c) != std::string_view::npos;
}

/// The quote that ends the cell which the one at `open` starts.
std::size_t closing_quote(std::string_view lines, std::size_t open) {
  std::size_t close = lines.find('"', open + 1);
  while (close != lines.npos && lines[close + 1] == '"') close = lines.find('"', close + 2);
  return close;
}

/// Replaces the line breaks inside quoted cells. Returns where the row starts whose cell is still
/// open at the end of the lines, or else their size.
std::size_t join_quoted_lines(std::span<char> bytes) {
  const std::string_view lines(bytes.data(), bytes.size());
  for (std::size_t open = lines.find('"'); open != lines.npos; open = lines.find('"', open + 1)) {
    if (open > 0 && !ends_cell(lines[open - 1])) continue;
    const std::size_t close = closing_quote(lines, open);
    if (close != lines.npos && lines.substr(open, close - open).find('\n') == lines.npos) {
      open = close;
      continue;
    }
    const std::size_t row = lines.rfind('\n', open) + 1;
    if (std::string_view("#%").find(lines[row]) != lines.npos) continue;
    if (close == lines.npos) return row;
    if (!ends_cell(lines[close + 1])) continue;
    std::replace(&bytes[open], &bytes[close], '\n', kQuotedBreak);
    std::replace(&bytes[open], &bytes[close], '\r', ' ');
    open = close;
  }
  return lines.size();
}

}  // namespace

void fail_at_line(std::int64_t line, std::string_view message) {
  throw InvalidInput(text("line ", line, ": ", message));
}

TextReader::TextReader(InputFile& file, const std::string& encoding) : file_(file) {
  const std::string name = encoding.empty() ? wide_encoding_of(file.head()) : encoding;
  if (!name.empty()) {
    decoder_ = system::decoder_for(name);
  } else if (file.head().find('\0') != std::string_view::npos) {
    throw InvalidInput("this is binary data in no format that lacut reads");
  }
  constexpr std::string_view kByteOrderMark = "\uFEFF";
  if (peek().starts_with(kByteOrderMark)) begin_ += kByteOrderMark.size();
}

std::string_view TextReader::peek() {
  if (begin_ == lines_end_) refill();
  return std::string_view(buffer_).substr(begin_, lines_end_ - begin_);
}

void TextReader::consume(std::size_t bytes, std::int64_t lines) {
  begin_ += bytes;
  line_ += lines;
}

std::optional<std::string_view> TextReader::next_line() {
  std::string_view rest = peek();
  if (rest.empty()) return std::nullopt;
  const std::string_view line = take_line(rest);
  consume(line.size() + 1, lines_in(line));
  return line;
}

void TextReader::refill() {
  filled_ -= lines_end_;
  std::memmove(buffer_.data(), buffer_.data() + lines_end_, filled_);
  begin_ = lines_end_ = 0;
  while (lines_end_ == 0) {
    if (filled_ > kLongestLine) fail_at_line(line_ + 1, "the line is longer than 64 MiB");
    const std::size_t scanned = filled_ - std::min<std::size_t>(filled_, 1);
    const bool has_more = append_block();
    is_at_end_ = !has_more;
    if (!has_more && filled_ == 0) return;
    if (!has_more && buffer_[filled_ - 1] != '\n') {
      lacks_last_newline_ = buffer_[filled_ - 1] != '\r';
      buffer_.resize(std::max(buffer_.size(), filled_ + 1));
      buffer_[filled_++] = '\n';
    }
    mend_lone_returns(std::span(buffer_).subspan(scanned, filled_ - scanned));
    const std::size_t last =
        std::string_view(buffer_).substr(scanned, filled_ - scanned).rfind('\n');
    if (last != std::string_view::npos) lines_end_ = scanned + last + 1;
    const std::size_t whole_rows = join_quoted_lines(std::span(buffer_).first(lines_end_));
    // A quote that is never closed is left for the parser to report.
    if (has_more && (whole_rows > 0 || filled_ < kLongestLine / 2)) lines_end_ = whole_rows;
  }
}

bool TextReader::append_block() {
  const std::size_t wanted = known_size() > 0 ? std::min(known_size() + 1, kBlockSize) : kBlockSize;
  if (!decoder_) {
    buffer_.resize(std::max(buffer_.size(), filled_ + wanted));
    const std::size_t count = file_.read(std::span(buffer_).subspan(filled_, wanted));
    filled_ += count;
    return count == wanted;
  }
  const std::size_t kept = undecoded_.size();
  undecoded_.resize(kept + wanted);
  const std::size_t count = file_.read(std::span(undecoded_).subspan(kept));
  undecoded_.resize(kept + count);
  buffer_.resize(filled_);
  const bool is_valid = decoder_(undecoded_, buffer_);
  filled_ = buffer_.size();
  if (!is_valid || (count < wanted && !undecoded_.empty())) {
    fail_at_line(line_ + std::ranges::count(buffer_, '\n') + 1,
                 is_valid ? "the file ends inside a character: it was cut off"
                          : "these bytes are no text in the file's encoding");
  }
  return count == wanted;
}

}  // namespace lacut::io
