// The first lines of a file, as a table. Formats are recognised, and readings listed, by these.
#pragma once

#include "io/text/fields.hpp"
#include "io/text/separator.hpp"

namespace lacut::io {

struct Sample : SplitLines {
  std::vector<Line> lines;  ///< without comments and empty ones
  std::vector<Line> comments;
  std::optional<std::size_t> multicut_header;
  bool is_bipartite = false;                   ///< as KONECT says in a comment
  bool is_whole = false;                       ///< whether the file ends with these lines
  std::optional<std::size_t> known_first_row;  ///< of the data, in a table that is no text
};

/// The first rows of an array or a DataFrame. The header may be empty.
Sample sample_of_cells(const Row& header, std::vector<Row> rows, bool is_all);

/// `is_all` says whether the file ends with `first_lines`. With `has_tags`, a comment needs a blank
/// after its mark, and "#ash" is a name.
Sample take_sample(std::string_view first_lines, bool is_all, const ReadOptions& options,
                   bool has_tags = false);

/// Whether the cells from `first` on count from `start`.
bool counts_from(const Row& row, std::size_t first, std::size_t start);
bool has_distinct_first_cells(std::span<const Row> rows);
/// Whether a column counts the rows, from 0 or 1.
bool counts_rows(std::span<const Row> rows, std::size_t column = 0);
/// Whether the first does so from this row on in any order, as the index of a sorted table does.
bool numbers_its_rows(const Sample& sample, std::size_t first_row);

}  // namespace lacut::io
