// The lines of a table of edges, under one reading.
#pragma once

#include "graph/graph_data.hpp"
#include "io/table/reading.hpp"
#include "io/text/decimal_mark.hpp"

namespace lacut::io {

/// Some lines and their edges. The code ~i stands for names[i].
struct alignas(64) Piece {
  std::string_view content;
  detail::GraphData edges;
  std::vector<std::string> names;
  std::int64_t lines = 0;
  std::vector<std::size_t> lifted_marks;  ///< the edges before each line LIFTED
  DecimalMark decimal;
  std::vector<std::size_t> signed_columns;  ///< among those that the reading claims are not
  std::vector<std::size_t> data_sets;       ///< a hash for each end of each edge, if it has sets
  std::optional<std::string> error;         ///< in the last of those lines
};

/// Adds the edges of the piece's content to it.
void parse_piece(const Reading& reading, const ReadOptions& options, Piece& piece);

}  // namespace lacut::io
