// The reader and the writer of each format. Readers throw InvalidInput with the line or the row.
#pragma once

#include "graph/graph_data.hpp"
#include "io/text/fields.hpp"
#include "io/text/output_file.hpp"
#include "io/text/text_reader.hpp"

namespace lacut::io {

using Notes = std::vector<std::string>;

/// MULTICUT text, edge lists, CSV and TSV.
detail::GraphData read_table(TextReader& reader, const ReadOptions& options);
void write_table(OutputFile& file, const detail::GraphData& data, Format format, bool renumber,
                 Notes& notes);

bool looks_like_matrix_market(std::string_view first_lines);
detail::GraphData read_matrix_market(TextReader& reader, const CostReader& costs);
void write_matrix_market(OutputFile& file, const detail::GraphData& merged);

bool looks_like_metis(std::string_view first_lines);
detail::GraphData read_metis(TextReader& reader, const CostReader& costs);
void write_metis(OutputFile& file, const detail::GraphData& merged, Notes& notes);

detail::GraphData read_npy_edges(InputFile& file, const ReadOptions& options);
void write_npy_edges(OutputFile& file, const detail::GraphData& data);

/// The name's ending in lower case, before any ".gz".
std::string ending_of(const std::filesystem::path& path);

}  // namespace lacut::io
