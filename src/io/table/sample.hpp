// The first lines of a file, as a table. Formats are recognised, and readings listed, by these.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lacut::io {

using Row = std::vector<std::string>;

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
  std::optional<std::size_t> known_first_row;  ///< of the data, in a table that is no text
};

/// The first rows of an array or a DataFrame. The header may be empty.
Sample sample_of_cells(const Row& header, std::vector<Row> rows, bool is_all);

/// `is_all` says whether the file ends with `first_lines`.
Sample take_sample(std::string_view first_lines, bool is_all, bool has_comments = true);

/// Whether the cells from `first` on count from `start`.
bool counts_from(const Row& row, std::size_t first, std::size_t start);
bool has_distinct_first_cells(std::span<const Row> rows);
/// Whether the first column counts the rows, from 0 or 1.
bool counts_rows(std::span<const Row> rows);
/// Whether it does so from this row on in any order, as the index of a sorted table does.
bool numbers_its_rows(const Sample& sample, std::size_t first_row);

/// A line of DIMACS or LPMP that starts with the word c.
bool is_c_comment(std::string_view line);

/// The words of a line, between blanks.
Row words_of(std::string_view line);

/// A count is written in digits alone.
std::optional<std::int64_t> parse_count(std::string_view field);

}  // namespace lacut::io
