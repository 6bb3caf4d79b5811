// The reader and the writer of each format. Readers throw InvalidInput with the line or the row.
#pragma once

#include "graph/graph_data.hpp"
#include "io/table/layout.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/text/output_file.hpp"
#include "io/text/text_reader.hpp"

namespace lacut::io {

using Notes = std::vector<std::string>;

/// MULTICUT text, edge lists, CSV and TSV.
detail::GraphData read_table(TextReader& reader, const Layout& layout, const ReadOptions& options);
void write_table(OutputFile& file, const detail::GraphData& data, Format format, bool renumber,
                 Notes& notes);

bool looks_like_matrix_market(std::string_view first_lines);
detail::GraphData read_matrix_market(TextReader& reader, const CostReader& costs);
void write_matrix_market(OutputFile& file, const detail::GraphData& merged);

bool looks_like_metis(std::string_view first_lines);
detail::GraphData read_metis(TextReader& reader, const CostReader& costs);
void write_metis(OutputFile& file, const detail::GraphData& merged, Notes& notes);

bool looks_like_pajek(const Sample& sample);
detail::GraphData read_pajek(TextReader& reader, const CostReader& costs);

/// DIMACS, and the cluster editing problems of PACE.
bool looks_like_dimacs(const Sample& sample);
detail::GraphData read_dimacs(TextReader& reader, const CostReader& costs);

/// CP-Lib: the number of nodes, and then the strict upper triangle.
bool looks_like_triangle(const Sample& sample);
detail::GraphData read_triangle(TextReader& reader, const CostReader& costs);

/// A line `nodes edges`, and then that many edges.
bool looks_like_counted_edges(const Sample& sample);
detail::GraphData read_counted_edges(TextReader& reader, const Sample& sample,
                                     const ReadOptions& options);

/// What networkx.write_edgelist writes: `u v {'weight': 1.5}`.
std::optional<Layout> networkx_layout(const Sample& sample);
/// Such a line as `u v 1.5`.
std::string with_plain_weight(std::string_view line);

/// An adjacency or correlation matrix, with or without names.
detail::GraphData read_matrix(TextReader& reader, const MatrixLayout& layout,
                              const ReadOptions& options);

/// Throws InvalidInput if the file is in a format that is known, but not read.
void refuse_foreign_format(std::string_view first_lines);

detail::GraphData read_npy_edges(InputFile& file, const ReadOptions& options);
void write_npy_edges(OutputFile& file, const detail::GraphData& data);

/// The name's ending in lower case, before any ".gz".
std::string ending_of(const std::filesystem::path& path);

}  // namespace lacut::io
