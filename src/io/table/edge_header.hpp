// Where the edges of a table start, and what stands above them.
#pragma once

#include "io/table/reading.hpp"

namespace lacut::io {

struct TableStart {
  std::size_t first_row;  ///< of the edges, among the sample's
  Reading reading;        ///< with its header and first line, but no columns yet
};

/// One, or two if the first row could be a header as well as an edge.
std::vector<TableStart> table_starts(const Sample& sample, const ReadOptions& options);

}  // namespace lacut::io
