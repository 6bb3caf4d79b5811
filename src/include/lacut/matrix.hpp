// A matrix of costs that stays in its back end's memory, so that a loop of blocks never copies it.
#pragma once

#include "lacut/graph.hpp"

namespace lacut {

namespace detail {
struct MatrixData;
}

/// Symmetric, and without a diagonal. It never changes, and copies share it. The matrices that
/// blocks make of it share its back end, on which calls from several threads take turns.
class LACUT_API Matrix {
 public:
  /// On the back end and the threads that the options name. Lifted edges are refused.
  explicit Matrix(const Graph& graph, const Options& options = {});

  /// From compressed rows, which mean what they mean to Graph::from_csr.
  static Matrix from_csr(std::span<const Node> offsets, std::span<const Node> columns,
                         std::span<const double> values, const Options& options = {});

  Node nodes() const;
  /// Twice the edges.
  std::int64_t entries() const;
  Backend backend() const;
  /// Those of the graph or the rows that it was made of.
  const std::vector<std::string>& notes() const;

  /// A copy on the host. The columns of a row come in any order.
  CompressedRows rows() const;
  /// Each edge once, with u < v, in ascending order.
  Graph graph() const;

 private:
  friend struct detail::MatrixData;
  explicit Matrix(std::shared_ptr<const detail::MatrixData> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::MatrixData> data_;
};

}  // namespace lacut
