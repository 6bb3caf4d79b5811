// Which columns of a table hold the nodes and the cost.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lacut::io {

using Row = std::vector<std::string>;
using Columns = std::array<std::size_t, 3>;

/// With either decimal mark.
bool is_numeric(std::string_view field);

/// The first column that has one of the names, tried in order, in any case and spelling. "source"
/// also finds "Source ID".
std::optional<std::size_t> find_column(const Row& header,
                                       std::initializer_list<std::string_view> names);

bool mostly(std::span<const Row> rows, std::size_t column, bool (*holds)(std::string_view));

/// Whether a row has a usual name for each of the two nodes.
bool names_the_nodes(const Row& row);

/// From header names, or numbers from 1.
Columns chosen_columns(const std::vector<std::string>& choice, const Row& header);

/// By usual header names; failing that, the first columns after any index. Throws InvalidInput if
/// the rows leave the cost in doubt.
Columns guess_columns(const Row& header, std::span<const Row> rows, bool wants_probabilities);

/// Whether the first column counts the rows.
bool starts_with_index(std::span<const Row> rows);

}  // namespace lacut::io
