// A NumPy array as a graph: a row `u v cost` for each edge, or a square matrix.
#include <cmath>

#include "graph/limits.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/npy.hpp"
#include "io/table/header_names.hpp"

namespace lacut::io {
namespace {

Node node_of(double id) {
  if (!(id >= 0 && id < kMostNodes) || static_cast<Node>(id) != id)
    throw InvalidInput(text("the node ", id, " is not an index below ", kMostNodes));
  return static_cast<Node>(id);
}

/// Only three rows of three can be both, and the rules for text decide those.
bool holds_matrix(const NpyTable& table, const ReadOptions& options) {
  const bool is_square = table.rows() == table.columns() && table.names().empty();
  if (options.format == Format::Matrix && !is_square)
    throw InvalidInput(
        text("the array is ", table.rows(), " by ", table.columns(), ", and no square"));
  if (!is_square || !options.columns.empty() || options.format == Format::EdgeList) return false;
  if (table.columns() != 3 || options.format == Format::Matrix) return table.columns() > 1;
  std::vector<Row> rows(table.rows());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < 3; ++column)
      rows[row].push_back(text(table.at(row, column)));
  }
  const std::vector<Reading> readings =
      list_readings(sample_of_cells({}, rows, true), {.header = false});
  return readings[choose_reading(readings, std::vector<std::string>(readings.size()), false)]
      .is_matrix;
}

detail::GraphData read_entries(const NpyTable& table, const ReadOptions& options) {
  const CostReader costs(options);
  detail::GraphData data;
  data.nodes = static_cast<Node>(table.rows());
  for (Node row = 0; row < data.nodes; ++row) {
    for (Node column = 0; column < data.nodes; ++column) {
      try {
        const double cost = row != column ? costs.from_value(table.at(row, column)) : 0;
        if (cost != 0) data.add_edge(row, column, cost);
      } catch (const InvalidInput& error) {
        throw InvalidInput(text("row ", row, ", column ", column, ": ", error.what()));
      }
    }
  }
  entries_to_edges(data, detail::Symmetry::Unknown, options.threads);
  data.read_as = text("an array that is a matrix of ", data.nodes, " nodes");
  data.is_guessed = options.format != Format::Matrix;
  return data;
}

Columns columns_of(const NpyTable& table, const ReadOptions& options) {
  const Row& names = table.names();
  const bool is_chosen = !options.columns.empty();
  Columns columns{0, 1, 2};
  if (is_chosen) {
    columns = chosen_columns(options.columns, names);
  } else if (names.size() >= 3) {
    columns = edge_readings(sample_of_cells(names, {}, false), options).front().columns;
  }
  if (std::ranges::max(columns) >= table.columns() ||
      (!is_chosen && table.columns() > 3 && !named_nodes(names))) {
    throw InvalidInput(text("the array has ", table.columns(),
                            " columns, but an edge is a row `u v cost`; see --columns"));
  }
  return columns;
}

}  // namespace

detail::GraphData read_npy_graph(InputFile& file, const ReadOptions& options) {
  const NpyTable table(file);
  if (holds_matrix(table, options)) return read_entries(table, options);
  const CostReader costs(options);
  const auto [u, v, cost] = columns_of(table, options);
  detail::GraphData data;
  data.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    try {
      data.add_edge(node_of(table.at(row, u)), node_of(table.at(row, v)),
                    costs.from_value(table.at(row, cost)));
    } catch (const InvalidInput& error) {
      throw InvalidInput(text("row ", row, ": ", error.what()));
    }
    data.nodes = std::max({data.nodes, data.u.back() + 1, data.v.back() + 1});
  }
  data.read_as = text("an array of edges in the columns ", u + 1, ", ", v + 1, ", ", cost + 1);
  return data;
}

}  // namespace lacut::io
