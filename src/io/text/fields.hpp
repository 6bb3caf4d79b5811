// The fields of a line, and the numbers in them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lacut/io.hpp"

namespace lacut::io {

/// As a separator, a space stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

/// Whether an edge may lack its cost.
inline bool takes_pairs(const ReadOptions& options) {
  return options.takes_pairs || options.columns.size() == 2;
}

class Fields {
 public:
  /// Splits a line, trims and unquotes its fields, and drops empty ones at its end. Returns false
  /// if a quote is not closed. The fields are valid as long as the line is, until the next call.
  bool split(std::string_view line, char separator);

  std::size_t size() const { return fields_.size(); }
  bool empty() const { return fields_.empty(); }
  std::string_view operator[](std::size_t i) const { return fields_[i]; }
  std::vector<std::string> copy() const { return {fields_.begin(), fields_.end()}; }

 private:
  bool take_quoted(std::string_view& rest);

  std::vector<std::string_view> fields_;
  std::string unquoted_;
};

/// Whether a line starts with #, % or //.
bool looks_like_comment(std::string_view line);

/// A line of DIMACS or LPMP that starts with the word c.
bool is_c_comment(std::string_view line);

/// The words of a line, between blanks.
std::vector<std::string> words_of(std::string_view line);

/// The whole field as a number, which may be NaN. One too large for a double gives the largest.
std::optional<double> parse_number(std::string_view field, char decimal = '.');

/// The decimal mark that the field would have as a number.
inline char mark_in(std::string_view field) {
  return field.find(',') != std::string_view::npos ? ',' : '.';
}

/// Both with either decimal mark.
bool is_numeric(std::string_view field);
bool is_negative(std::string_view field);

/// A date such as 2019-03-25, or Unix time in seconds or milliseconds from 1990 to 2040.
bool is_time(std::string_view field);

/// 1 for + and -1 for -.
std::optional<int> parse_sign(std::string_view field);

/// How pandas, R and spreadsheets write an absent value.
bool is_absent(std::string_view field);
/// The same where a lone - cannot be a sign.
inline bool is_missing(std::string_view field) {
  return is_absent(field) || field == "-";
}

/// The whole field as an integer, also when it is written as 3.0 or 3e0.
std::optional<std::int64_t> parse_integer(std::string_view field, char decimal = '.');

/// A count is written in digits alone.
std::optional<std::int64_t> parse_count(std::string_view field);

/// Checks values and turns them into costs. Throws InvalidInput.
class CostReader {
 public:
  explicit CostReader(const ReadOptions& options);

  double from_value(double value) const;
  double from_field(std::string_view field, char decimal = '.') const;

 private:
  bool probabilities_;
  double bias_;
};

}  // namespace lacut::io
