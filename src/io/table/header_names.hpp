// What the names in a header say about their columns, in any case and spelling.
#pragma once

#include "io/table/reading.hpp"

namespace lacut::io {

using ColumnPair = std::array<std::size_t, 2>;

std::optional<ColumnPair> named_nodes(const Row& header);
std::optional<std::size_t> named_cost(const Row& header, bool wants_probabilities = false);
/// See Claims::data_sets.
std::optional<ColumnPair> named_data_sets(const Row& header, ColumnPair nodes);

enum class Meaning { Unknown, Index, Cost, Time, PValue, ProbabilityOrPValue, Position };
Meaning meaning_of(const Row& header, std::size_t column);

/// From header names, or numbers from 1.
Columns chosen_columns(const std::vector<std::string>& choice, const Row& header);
/// Whether the choice has names, and the row has them all.
bool has_chosen_names(const std::vector<std::string>& choice, const Row& row);

}  // namespace lacut::io
