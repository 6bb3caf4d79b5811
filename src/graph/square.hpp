// Graphs from square matrices. A symmetric one takes two passes, and no sort.
#pragma once

#include "graph/graph_data.hpp"

namespace lacut::detail {

struct RowsView {
  std::span<const Node> offsets;
  std::span<const Node> columns;
  std::span<const double> values;

  Node nodes() const { return static_cast<Node>(offsets.size()) - 1; }
  la::Range range() const { return {nodes(), std::ssize(columns), offsets.data()}; }
};

struct RowsSurvey {
  /// Symmetric bit for bit, with valid costs off the diagonal, and no column twice in a row.
  bool is_regular = false;
  bool is_sorted = false;
  std::vector<Node> upper_starts;  ///< of each row, among the entries above the diagonal
  bool has_diagonal;               ///< with an entry that is not 0
};

/// Throws InvalidInput unless the offsets fit the entries.
RowsSurvey survey_rows(const la::cpu::Team& team, const RowsView& a);

/// As Graph::from_csr. Unless `must_ascend`, the edges of a row may keep their order.
Graph graph_of_rows(const RowsView& a, bool must_ascend, int threads);

/// The same of a dense matrix in row-major order, whose zeros are absent edges.
Graph graph_of_dense(std::span<const double> values, Node nodes, int threads);

}  // namespace lacut::detail
