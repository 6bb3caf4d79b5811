// What the names in a header say about their columns, in any case and spelling.
#pragma once

#include "io/table/reading.hpp"

namespace lacut::io {

std::optional<ColumnPair> named_nodes(const Row& header);
std::optional<std::size_t> named_cost(const Row& header, bool wants_probabilities = false);
/// Two of the first three columns, with names such as gene1 and gene2, or gene_a and gene_b.
std::optional<ColumnPair> twin_names(const Row& header);
std::optional<ColumnPair> named_data_sets(const Row& header, ColumnPair nodes);  ///< for Claims

enum class Meaning { Unknown, Index, Key, Cost, Time, PValue, ProbabilityOrPValue, Position };
Meaning meaning_of(const Row& header, std::size_t column);

/// From header names, or numbers from 1.
Columns chosen_columns(const std::vector<std::string>& choice, const Row& header);
/// Whether the choice has names, and the row has them all.
bool has_chosen_names(const std::vector<std::string>& choice, const Row& row);

}  // namespace lacut::io
