// A plain problem in arrays that stay the caller's, so that a solve makes no copy of its edges.
#pragma once

#include <variant>

#include "lacut/graph.hpp"

namespace lacut {

namespace detail {
struct ViewedEdges;
}

/// The edges mean what they mean to a Graph. The arrays must not change or go while it is in use.
class LACUT_API EdgeView {
 public:
  using Costs = std::variant<std::span<const double>, std::span<const float>>;

  // Without `nodes`, the largest id is the last node. Each checks the edges as a Graph does.

  /// Edge i joins u[i] and v[i].
  static EdgeView of_columns(std::span<const Node> u, std::span<const Node> v, Costs costs,
                             std::optional<std::int64_t> nodes = {});
  /// Edge i joins ends[2 i] and ends[2 i + 1].
  static EdgeView of_pairs(std::span<const Node> ends, Costs costs,
                           std::optional<std::int64_t> nodes = {});

  Node nodes() const { return nodes_; }
  std::size_t size() const {
    return std::visit([](auto costs) { return costs.size(); }, costs_);
  }
  /// A copy, for the calls that take a Graph.
  Graph graph() const;

 private:
  friend struct detail::ViewedEdges;
  EdgeView(const Node* u, const Node* v, Node stride, Costs costs,
           std::optional<std::int64_t> nodes);

  const Node* u_;
  const Node* v_;
  Node stride_;
  Costs costs_;
  Node nodes_ = 0;
};

}  // namespace lacut
