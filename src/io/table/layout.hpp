// How a table of edges is laid out, found from its first lines.
#pragma once

#include <array>

#include "io/table/sample.hpp"
#include "io/text/fields.hpp"

namespace lacut::io {

struct Layout {
  char separator = kBlanks;
  char decimal = '.';
  std::size_t first_data_line = 0;              ///< counted from 0
  std::array<std::size_t, 3> columns{0, 1, 2};  ///< of u, v and the cost
  std::size_t fewest_fields = 3;
  std::size_t most_fields = 3;
  bool numbers_only = false;  ///< MULTICUT text has no named nodes
  bool has_names = false;
  bool has_signs = false;       ///< the costs are + and -
  bool has_attributes = false;  ///< each row ends in a dictionary, which holds its cost
  std::vector<std::string> header;
  std::vector<std::string> notes;
};

/// Throws InvalidInput if the lines hold no table, or one that can be read in two ways.
Layout find_layout(const Sample& sample, const ReadOptions& options);

}  // namespace lacut::io
