#include "io/text/decimal_mark.hpp"

#include "io/text/fields.hpp"
#include "io/text/text_reader.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// Whether "1,234" could as well be a thousand and more.
bool could_be_thousands(std::string_view number) {
  if (number.starts_with('-')) number.remove_prefix(1);
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number.front() != '0';
}

}  // namespace

char DecimalMark::of(std::string_view number, std::int64_t line) {
  if (given_ != 0) return given_;
  const char mark = mark_in(number);
  Sighting& first = mark == ',' ? comma_ : point_;
  if (first.line == 0 && number.find(mark) != std::string_view::npos)
    first = {line, std::string(number)};
  if (mark == ',') is_comma_certain_ |= separator_ == ';' || !could_be_thousands(number);
  return mark;
}

void DecimalMark::add(const DecimalMark& later, std::int64_t line) {
  for (const auto kind : {&DecimalMark::point_, &DecimalMark::comma_}) {
    if ((this->*kind).line == 0 && (later.*kind).line > 0)
      this->*kind = {line + (later.*kind).line, (later.*kind).number};
  }
  is_comma_certain_ |= later.is_comma_certain_;
}

char DecimalMark::settle() const {
  if (comma_.line == 0) return given_ != 0 ? given_ : '.';
  if (point_.line > 0) {
    const Sighting& later = point_.line > comma_.line ? point_ : comma_;
    fail_at_line(
        later.line,
        text("the cost ", excerpt(later.number), " is not a number with the decimal mark '",
             &later == &point_ ? ',' : '.', "'; see --decimal, and remove thousands separators"));
  }
  if (!is_comma_certain_) {
    fail_at_line(comma_.line,
                 text("the comma in ", excerpt(comma_.number),
                      " is ambiguous: pass --decimal , or remove the thousands separators"));
  }
  return ',';
}

}  // namespace lacut::io
