#include "io/text/fields.hpp"

#include <cmath>

#include "graph/limits.hpp"
#include "graph/log_odds.hpp"
#include "io/text/read_double.hpp"
#include "io/text/words.hpp"

namespace lacut::io {
namespace {

/// Fortran writes 1.5D+02, and 1.5-120 where the exponent has three digits. Without the point these
/// could be names.
void mend_fortran_exponent(std::string& number) {
  const std::size_t point = number.find('.');
  const std::size_t mark = number.find_first_of("dDqQ+-", point);
  if (point == std::string::npos || mark == std::string::npos) return;
  const bool is_sign = number[mark] == '+' || number[mark] == '-';
  if (!is_sign) number[mark] = 'e';
  if (is_sign && is_digit(number[mark - 1]) && number.size() == mark + 4) number.insert(mark, "e");
}

/// Rewrites what spreadsheets and word processors make of a number in the form that C reads.
std::string plain_spelling(std::string_view field, char decimal) {
  std::string plain;
  for (const std::string_view minus : {"\u2212", "\u2013"}) {
    if (field.starts_with(minus) && plain.empty()) {
      field.remove_prefix(minus.size());
      plain = "-";
    }
  }
  if (plain.empty() && field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
  plain += field == "\u221E" ? "inf" : field;
  if (plain == "-\u221E") plain = "-inf";
  std::ranges::replace(plain, decimal, '.');
  mend_fortran_exponent(plain);
  return plain;
}

std::optional<double> parse_plain(std::string_view field) {
  double value = 0;
  const char* end = field.data() + field.size();
  const std::from_chars_result parsed = read_double(field.data(), end, value);
  if (parsed.ptr != end || parsed.ec == std::errc::invalid_argument) return std::nullopt;
  if (parsed.ec == std::errc::result_out_of_range) {
    const bool is_tiny = lower_case(field).find("e-") != std::string::npos;
    return is_tiny ? 0 : std::numeric_limits<double>::max();
  }
  return value;
}

}  // namespace

bool Fields::split(std::string_view line, char separator) {
  fields_.clear();
  unquoted_.clear();
  unquoted_.reserve(line.size());  // so that views into it stay valid
  const auto is_separator = [separator](char c) {
    return separator == kBlanks ? is_blank(c) : c == separator;
  };
  if (separator == kBlanks) line = trim(line);
  while (!line.empty()) {
    while (!line.empty() && is_blank(line.front()) &&
           (separator == kBlanks || line.front() != separator)) {
      line.remove_prefix(1);
    }
    const bool is_quoted = line.starts_with('"');
    if (is_quoted && !take_quoted(line)) return false;
    const auto length = std::ranges::find_if(line, is_separator) - line.begin();
    const std::string_view field = trim(line.substr(0, length));
    if (is_quoted && !field.empty()) return false;
    if (!is_quoted) fields_.push_back(field);
    line.remove_prefix(std::min<std::size_t>(length + 1, line.size()));
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return true;
}

bool Fields::take_quoted(std::string_view& rest) {
  const std::size_t start = unquoted_.size();
  while (true) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) return false;
    unquoted_ += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
    if (!rest.starts_with('"')) break;
    unquoted_ += '"';  // a doubled quote
  }
  std::replace(unquoted_.begin() + static_cast<std::ptrdiff_t>(start), unquoted_.end(),
               kQuotedBreak, ' ');
  fields_.push_back(trim(std::string_view(unquoted_).substr(start)));
  return true;
}

bool looks_like_comment(std::string_view line) {
  line = trim(line);
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

std::optional<double> parse_number(std::string_view field, char decimal) {
  if (decimal != '.' && field.find('.') != std::string_view::npos) return std::nullopt;
  if (const std::optional<double> value = parse_plain(field)) return value;
  return parse_plain(plain_spelling(field, decimal));
}

bool is_numeric(std::string_view field) {
  return parse_number(field, mark_in(field)).has_value();
}

bool is_negative(std::string_view field) {
  return !field.empty() && !is_digit(field[0]) &&
         parse_number(field, mark_in(field)).value_or(0) < 0;
}

std::optional<int> parse_sign(std::string_view field) {
  if (field == "+") return 1;
  return field == "-" || field == "\u2212" || field == "\u2013" ? std::optional(-1) : std::nullopt;
}

bool is_absent(std::string_view field) {
  constexpr std::array<std::string_view, 7> kMarks{"", "nan", "na", "n/a", "#n/a", "<na>", "null"};
  return std::ranges::find(kMarks, lower_case(field)) != kMarks.end();
}

std::optional<std::int64_t> parse_integer(std::string_view field, char decimal) {
  std::int64_t integer = 0;
  const char* end = field.data() + field.size();
  const std::from_chars_result parsed = std::from_chars(field.data(), end, integer);
  if (parsed.ptr == end && parsed.ec == std::errc{}) return integer;
  constexpr double kExactUpTo = 0x1p53;
  const std::optional<double> value = parse_number(field, decimal);
  if (!value || !(std::fabs(*value) < kExactUpTo) || std::trunc(*value) != *value) {
    return std::nullopt;
  }
  return static_cast<std::int64_t>(*value);
}

std::optional<std::int64_t> parse_count(std::string_view field) {
  return std::ranges::all_of(field, is_digit) ? parse_integer(field) : std::nullopt;
}

bool is_time(std::string_view field) {
  const auto fits = [](double seconds) { return seconds >= 6.3e8 && seconds <= 2.2e9; };
  if (const std::optional<double> value = parse_number(field, mark_in(field)))
    return fits(*value) || fits(*value / 1000);
  const auto is_like = [](char mark, char c) { return mark == '0' ? is_digit(c) : c == mark; };
  constexpr std::string_view kDate = "0000-00-00";
  return std::ranges::equal(kDate, field.substr(0, kDate.size()), is_like);
}

bool is_c_comment(std::string_view line) {
  line = trim(line);
  return line.starts_with('c') && (line.size() == 1 || is_blank(line[1]));
}

std::vector<std::string> words_of(std::string_view line) {
  Fields fields;
  return fields.split(line, kBlanks) ? fields.copy() : std::vector<std::string>();
}

CostReader::CostReader(const ReadOptions& options)
    : probabilities_(options.probabilities), bias_(options.bias) {
  check_bias(bias_);
}

double CostReader::from_value(double value) const {
  if (std::isnan(value)) throw InvalidInput("NaN is no cost");
  if (probabilities_) {
    if (!is_probability(value)) throw InvalidInput(text(value, " is no probability"));
    return log_odds(value, bias_);
  }
  if (std::fabs(value) > kLargestCost && !std::isinf(value)) {
    throw InvalidInput("the cost is beyond 1e290 in size; write inf or -inf for a constraint");
  }
  return value;
}

double CostReader::from_field(std::string_view field, char decimal) const {
  if (const std::optional<double> value = parse_number(field, decimal)) return from_value(*value);
  if (field.empty()) throw InvalidInput("the cost is empty");
  const bool has_other_mark = parse_number(field, decimal == '.' ? ',' : '.').has_value();
  throw InvalidInput(text("the cost ", excerpt(field), " is not a number",
                          has_other_mark ? text(" with the decimal mark '", decimal,
                                                "'; see --decimal, and remove thousands separators")
                                         : ""));
}

}  // namespace lacut::io
