// One reader for each family of formats. All throw InvalidInput with the line or the row.
#pragma once

#include "io/fields.hpp"
#include "io/graph_data.hpp"
#include "io/text_reader.hpp"

namespace lacut::io {

/// MULTICUT text, edge lists, CSV and TSV.
detail::GraphData read_table(TextReader& reader, const ReadOptions& options);

bool looks_like_matrix_market(std::string_view first_lines);
detail::GraphData read_matrix_market(TextReader& reader, const CostReader& costs);

bool looks_like_metis(std::string_view first_lines);
detail::GraphData read_metis(TextReader& reader, const CostReader& costs);

detail::GraphData read_npy_edges(InputFile& file, const ReadOptions& options);

/// The name's ending in lower case, before any ".gz".
std::string ending_of(const std::filesystem::path& path);

}  // namespace lacut::io
