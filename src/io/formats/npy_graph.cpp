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

std::vector<Row> first_rows(const NpyTable& table, std::size_t most) {
  std::vector<Row> rows(std::min(table.rows(), most));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < table.columns(); ++column)
      rows[row].push_back(text(table.at(row, column)));
  }
  return rows;
}

/// Unless they are fractions or a self-loop, or make a symmetric matrix with an even diagonal.
bool holds_two_pairs(const NpyTable& table) {
  const std::array cells{table.at(0, 0), table.at(0, 1), table.at(1, 0), table.at(1, 1)};
  const auto [a, b, c, d] = cells;
  return std::ranges::all_of(cells,
                             [](double cell) { return cell >= 0 && cell == std::trunc(cell); }) &&
         a != b && c != d && (a != d || b != c);
}

/// Three rows of three can be both, and the rules for text decide those.
bool holds_matrix(const NpyTable& table, const ReadOptions& options) {
  const bool is_square = table.rows() == table.columns() && table.names().empty();
  if (options.format == Format::Matrix && !is_square)
    throw InvalidInput(
        text("the array is ", table.rows(), " by ", table.columns(), ", and no square"));
  if (!is_square || !options.columns.empty() || options.format == Format::EdgeList) return false;
  if (table.columns() == 2 && options.takes_pairs && options.format != Format::Matrix)
    return !holds_two_pairs(table);
  if (table.columns() != 3 || options.format == Format::Matrix) return table.columns() > 1;
  const std::vector<Reading> readings =
      list_readings(sample_of_cells({}, first_rows(table, table.rows()), true), {.header = false});
  return readings[choose_reading(readings, std::vector<Objection>(readings.size()), false)]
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
        if (row == column) data.ignore_diagonal(table.at(row, row));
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

/// Its columns get their roles as those of text do.
Reading reading_of(const NpyTable& table, const ReadOptions& options) {
  constexpr std::size_t kMostRows = 1000;
  const bool is_plain =
      table.columns() <= 3 || named_nodes(table.names()) || !options.columns.empty();
  const std::vector<Row> rows = first_rows(table, is_plain ? kMostRows : 0);
  Reading reading =
      edge_readings(sample_of_cells(table.names(), rows, rows.size() == table.rows()), options)
          .front();
  if (rows.empty() && table.columns() == 3 && options.columns.empty()) reading.columns = {0, 1, 2};
  if (std::ranges::max(reading.columns) >= table.columns() || !is_plain)
    throw InvalidInput(text("the array has ", table.columns(),
                            " columns, but an edge is a row `u v cost`; see --columns"));
  return reading;
}

}  // namespace

detail::GraphData read_npy_graph(InputFile& file, const ReadOptions& options) {
  const NpyTable table(file);
  if (holds_matrix(table, options)) return read_entries(table, options);
  const CostReader costs(options);
  const Reading reading = reading_of(table, options);
  const auto [u, v, cost] = reading.columns;
  detail::GraphData data;
  data.reserve(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    try {
      data.add_edge(node_of(table.at(row, u)), node_of(table.at(row, v)),
                    reading.is_unweighted() ? 1 : costs.from_value(table.at(row, cost)));
    } catch (const InvalidInput& error) {
      throw InvalidInput(text("row ", row, ": ", error.what()));
    }
    data.nodes = std::max({data.nodes, data.u.back() + 1, data.v.back() + 1});
  }
  data.read_as = "an array of " + choice_of({}, reading.columns).reading;
  for (const Objection& doubt : reading.doubts) data.warnings.push_back(doubt.with_flags());
  return data;
}

}  // namespace lacut::io
