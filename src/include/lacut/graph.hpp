// A multicut problem: nodes, and edges with costs.
#pragma once

#include <concepts>
#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "lacut/error.hpp"
#include "lacut/options.hpp"

namespace lacut {

namespace detail {

struct GraphData;

template <class R>
concept IntegerRange = std::ranges::sized_range<R> && std::integral<std::ranges::range_value_t<R>>;

template <IntegerRange R>
std::vector<Node> to_nodes(const R& ids, const char* argument) {
  std::vector<Node> nodes;
  nodes.reserve(std::ranges::size(ids));
  for (const auto id : ids) {
    if (!std::in_range<Node>(+id)) {
      throw InvalidInput(std::string(argument) + "[" + std::to_string(nodes.size()) + "] is " +
                         std::to_string(id) + ", which does not fit a 32-bit index");
    }
    nodes.push_back(static_cast<Node>(id));
  }
  return nodes;
}

}  // namespace detail

/// A positive cost attracts and a negative one repels; +∞ must link and −∞ cannot. Parallel and
/// reverse edges add up, and self-loops are ignored. A Graph never changes, and copies share it.
class LACUT_API Graph {
 public:
  /// Edge i joins the nodes u[i] and v[i]. Without `nodes`, the largest id is the last node.
  Graph(std::vector<Node> u, std::vector<Node> v, std::vector<double> costs,
        std::optional<std::int64_t> nodes = {});

  /// The same from ranges of any integer and floating-point types, which are copied.
  template <detail::IntegerRange U, detail::IntegerRange V, std::ranges::sized_range Costs>
  static Graph from_edges(const U& u, const V& v, const Costs& costs,
                          std::optional<std::int64_t> nodes = {}) {
    return {detail::to_nodes(u, "u"), detail::to_nodes(v, "v"),
            std::vector<double>(std::ranges::begin(costs), std::ranges::end(costs)), nodes};
  }

  /// From a square matrix A in compressed rows. A symmetric one gives each edge once; any other
  /// gives A + Aᵀ, and a note.
  template <detail::IntegerRange Offsets, detail::IntegerRange Columns,
            std::ranges::sized_range Values>
  static Graph from_csr(const Offsets& offsets, const Columns& columns, const Values& values) {
    return from_rows(detail::to_nodes(offsets, "offsets"), detail::to_nodes(columns, "columns"),
                     std::vector<double>(std::ranges::begin(values), std::ranges::end(values)));
  }

  /// This graph with more edges, which are lifted: they pay like any edge, but never connect a
  /// cluster. Their nodes must be among this graph's.
  template <detail::IntegerRange U, detail::IntegerRange V, std::ranges::sized_range Costs>
  Graph with_lifted_edges(const U& u, const V& v, const Costs& costs) const {
    return with_lifted(from_edges(u, v, costs, nodes()));
  }

  // In these three, the pairs that are not listed have a cost too, in place of any that they had.
  // They take no memory. Lifted edges are refused.

  /// Each such pair costs `cost`, which is at most 0.
  Graph with_absent_cost(double cost) const;
  /// The constant Potts model: the pair u, v costs w − resolution · nᵤ nᵥ. By default each size
  /// is 1.
  Graph with_cpm(double resolution, std::span<const double> node_sizes = {}) const;
  /// The pair costs w − resolution · kᵤ kᵥ / 2m. Negative weights get a null model of their own.
  Graph with_modularity(double resolution = 1) const;

  Node nodes() const;
  /// So many of the last edges are lifted. The others are the base edges.
  std::int64_t lifted_edges() const;
  /// The edges as they were given. For a file of cluster editing with up to 20,000 nodes, these
  /// form all its pairs.
  std::span<const Node> u() const;
  std::span<const Node> v() const;
  std::span<const double> costs() const;

  /// The node's id or name in the file that it came from, or else its index.
  std::string name(Node node) const;
  /// What was guessed or converted on the way in.
  const std::vector<std::string>& notes() const;
  /// Where its file could also be read in another way, each with the option that would.
  const std::vector<std::string>& warnings() const;
  /// How its file was read, in one line. Empty if it came from none.
  const std::string& read_as() const;

 private:
  friend struct detail::GraphData;
  explicit Graph(std::shared_ptr<const detail::GraphData> data) : data_(std::move(data)) {}
  static Graph from_rows(const std::vector<Node>& offsets, const std::vector<Node>& columns,
                         const std::vector<double>& values);
  Graph with_lifted(const Graph& lifted) const;

  std::shared_ptr<const detail::GraphData> data_;
};

}  // namespace lacut
