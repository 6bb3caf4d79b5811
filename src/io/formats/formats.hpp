// The reader and the writer of each format. Readers throw InvalidInput with the line or the row.
#pragma once

#include "io/formats/table.hpp"
#include "io/text/output_file.hpp"
#include "io/text/text_reader.hpp"

namespace lacut::io {

using Notes = std::vector<std::string>;

/// MULTICUT text, edge lists, CSV and TSV.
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

/// CP-Lib: the number of nodes, and then the upper triangle.
bool looks_like_triangle(const Sample& sample);
detail::GraphData read_triangle(TextReader& reader, const Sample& sample, const CostReader& costs);

/// A line `nodes edges`, and then that many edges.
bool looks_like_counted_edges(const Sample& sample);
detail::GraphData read_counted_edges(TextReader& reader, const Sample& sample,
                                     const ReadOptions& options);

/// What networkx.write_edgelist writes: `u v {'weight': 1.5}`.
std::optional<Reading> networkx_reading(const Sample& sample);
/// Such a line as `u v 1.5`.
std::string with_plain_weight(std::string_view line, bool takes_pairs);

/// Throws InvalidInput if the file is in a format that is known, but not read.
void refuse_foreign_format(std::string_view first_lines);

/// Edges or a matrix.
detail::GraphData read_npy_graph(InputFile& file, const ReadOptions& options);
void write_npy_edges(OutputFile& file, const detail::GraphData& data);

/// As lacut::read_labels, with a note where their order is in doubt.
std::vector<Node> read_labels(const std::filesystem::path& path, const Graph& graph, Notes& notes);

/// The name's ending in lower case, before any ".gz".
std::string ending_of(const std::filesystem::path& path);

}  // namespace lacut::io
