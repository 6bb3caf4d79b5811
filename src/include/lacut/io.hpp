// Graphs and labels in files. The path "-" is standard input or output.
#pragma once

#include <filesystem>

#include "lacut/graph.hpp"

namespace lacut {

/// Those from `Matrix` on are only read.
enum class Format {
  Auto,
  Multicut,
  EdgeList,
  Csv,
  MatrixMarket,
  Metis,
  Npy,
  Matrix,
  Pajek,
  Dimacs,
  UpperTriangle
};

/// "auto", "multicut", "edges", "csv", "mtx", "metis", "npy", "matrix", "pajek", "dimacs" or
/// "triangle".
LACUT_API Format parse_format(std::string_view name);

struct ReadOptions {
  Format format = Format::Auto;
  /// The columns of the two nodes and the cost, each a header name or a number from 1. Without
  /// a third, each edge costs 1.
  std::vector<std::string> columns{};
  std::string encoding{};  ///< a name that iconv knows; empty: found from the content
  char decimal = 0;        ///< '.' or ','; 0: found from the content
  /// The values are probabilities p of belonging together, and cost logit(p) − logit(bias).
  bool probabilities = false;
  double bias = 0.5;
  int threads = 0;
  std::optional<bool> header{};  ///< whether a table has one; by default found from the content
  bool takes_pairs = false;      ///< whether edges without a weight cost 1, and are no error
  char separator = 0;  ///< of a table, where ' ' stands for any blanks; 0: found from the content
};

/// Reads a whole file, plain or gzipped, or throws with the file and the line.
LACUT_API Graph read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// Writes a graph; `Auto` goes by the name's ending, and ".gz" compresses. Costs survive exactly.
/// If the format cannot hold the ids, PATH.ids.csv maps them. Returns a note on each change or
/// loss.
LACUT_API std::vector<std::string> write_graph(const std::filesystem::path& path,
                                               const Graph& graph, Format format = Format::Auto);

/// A `node cluster` line for each node; CSV for a ".csv" name, and an array for ".npy".
LACUT_API void write_labels(const std::filesystem::path& path, const Graph& graph,
                            std::span<const Node> labels);

/// Reads any of those forms, or one label a line in the order of the ids. Every node of the graph
/// must have exactly one label.
LACUT_API std::vector<Node> read_labels(const std::filesystem::path& path, const Graph& graph);

/// A `u v cut` line for each input edge, in their order, where cut is 0 or 1; CSV or an array of
/// the flags by the name's ending.
LACUT_API void write_cut_edges(const std::filesystem::path& path, const Graph& graph,
                               std::span<const Node> labels);

}  // namespace lacut
