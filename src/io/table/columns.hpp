// Which columns of a table hold the nodes and the cost.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

namespace lacut::io {

using Row = std::vector<std::string>;
using Columns = std::array<std::size_t, 3>;

/// With either decimal mark.
bool is_numeric(std::string_view field);

/// Whether a row has a usual name for each of the two nodes.
bool names_the_nodes(const Row& row);

/// From header names, or numbers from 1.
Columns chosen_columns(const std::vector<std::string>& choice, const Row& header);

/// By usual header names; failing that, the first columns after any index.
Columns guess_columns(const Row& header, std::span<const Row> rows);

/// Whether the first column counts the rows.
bool starts_with_index(std::span<const Row> rows);

}  // namespace lacut::io
