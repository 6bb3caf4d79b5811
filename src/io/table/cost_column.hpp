// Which column of a table of edges holds the cost.
#pragma once

#include "io/table/columns.hpp"

namespace lacut::io {

std::optional<std::size_t> named_cost_column(const Row& header, bool wants_probabilities);

/// Tests a guess against the rows and against the other `numeric` columns. Times and p-values give
/// way to a signed column. Throws InvalidInput if two columns could be meant, or none.
std::size_t tested_cost_column(const Row& header, std::span<const Row> rows, std::size_t guess,
                               std::span<const std::size_t> numeric);

}  // namespace lacut::io
