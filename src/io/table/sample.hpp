// The first lines of a file, as a table. Formats are recognised, and guesses tested, on these.
#pragma once

#include <cstdint>
#include <optional>

#include "io/table/columns.hpp"

namespace lacut::io {

struct Line {
  std::size_t index;  ///< counted from 0
  std::string_view content;
};

struct Sample {
  std::vector<Line> lines;  ///< without comments and empty ones
  std::vector<Line> comments;
  std::optional<std::size_t> multicut_header;
  bool is_whole = false;  ///< whether the file ends with these lines

  /// The lines as the likeliest separator splits them.
  char separator = 0;
  std::vector<Row> rows;
  std::size_t width = 0;  ///< the commonest among rows that could be edges
  /// A column of signs without numbers, which the rows hold as 1 and -1.
  std::optional<std::size_t> sign_column;
};

/// `is_all` says whether the file ends with `first_lines`.
Sample take_sample(std::string_view first_lines, bool is_all);

/// A line of DIMACS or LPMP that starts with the word c.
bool is_c_comment(std::string_view line);

/// The words of a line, between blanks.
Row words_of(std::string_view line);

/// A count is written in digits alone.
std::optional<std::int64_t> parse_count(std::string_view field);

}  // namespace lacut::io
