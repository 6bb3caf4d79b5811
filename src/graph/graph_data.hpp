// What a Graph holds.
#pragma once

#include <algorithm>
#include <cmath>
#include <mutex>

#include "cpu/team.hpp"
#include "lacut/graph.hpp"
#include "lacut/la/matrix.hpp"

namespace lacut::detail {

/// What the pairs cost that are not listed.
struct AbsentPairs {
  enum class Model { Constant, Cpm, Modularity };

  Model model;
  double value;  ///< the constant, or the resolution
  std::vector<double> node_sizes{};
};

/// The complete graph, once someone has asked for it.
struct FormedPairs {
  std::once_flag once;
  std::optional<Graph> graph;
};

struct GraphData {
  Node nodes = 0;
  std::vector<Node> u;
  std::vector<Node> v;
  std::vector<double> costs;
  std::size_t lifted = 0;  ///< so many of the last edges
  std::optional<AbsentPairs> absent;
  /// Set where the graph shows all its pairs as edges, as a small problem of cluster editing does.
  std::shared_ptr<FormedPairs> formed;

  // Node i is called names[i] if there are names, else ids[i] if there are ids, else first_id + i.
  std::vector<std::string> names;
  std::vector<std::int64_t> ids;
  std::int64_t first_id = 0;

  /// The node of each row of a matrix, or of each vertex of a network, if their names reordered
  /// them.
  std::vector<Node> nodes_in_file_order;
  bool has_vertex_numbers = false;  ///< by which labels may name the nodes too

  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool had_diagonal = false;  ///< as a matrix, with an entry there that is not 0
  std::string read_as;
  bool is_guessed = false;  ///< beyond the usual names or three plain columns

  std::int64_t id(Node node) const { return ids.empty() ? first_id + node : ids[node]; }
  void name_nodes_like(const GraphData& other) {
    names = other.names;
    ids = other.ids;
    first_id = other.first_id;
  }

  void ignore_diagonal(double entry) { had_diagonal |= entry != 0 && std::isfinite(entry); }
  std::size_t base_edges() const { return costs.size() - lifted; }

  /// Makes room for more edges, on huge pages.
  void reserve(std::size_t edges);
  /// Replaces the edges by so many, which are yet to be set.
  void resize(const la::cpu::Team& team, std::size_t edges);
  /// Throws past the limit on edges.
  void add_edge(Node from, Node to, double cost);

  Graph finish() && { return Graph(std::make_shared<const GraphData>(std::move(*this))); }
  static const GraphData& of(const Graph& graph) { return *graph.data_; }
};

/// Throw InvalidInput past the limits.
void check_node_count(std::int64_t nodes);
void check_edge_count(std::int64_t edges);

/// What Graph::u(), v() and costs() give. It lives as long as the graph.
const GraphData& shown_edges(const Graph& graph);

inline constexpr const char* kNoteOnDiagonal =
    "the diagonal of the matrix is ignored, though as self-loops it would change the modularity";
inline constexpr const char* kHintWithoutRepulsion =
    "no edge repels, so each connected part is one cluster; costs must be negative between "
    "nodes that belong apart (for probabilities, see --probabilities), or absent pairs must "
    "repel (see --absent-cost and --objective)";
/// That, for a graph in which no edge repels, and otherwise nothing.
std::string hint_without_repulsion(const Graph& graph);

/// Throws InvalidInput unless there is a label for each node.
void check_label_count(const Graph& graph, std::span<const Node> labels);

/// Throws InvalidInput unless they are equal, and within the limit.
void check_lengths(std::size_t u, std::size_t v, std::size_t costs);

// These throw InvalidInput at the first edge with a node or a cost out of range.

Node checked_node_count(const la::Coordinates& edges, std::optional<std::int64_t> nodes);
GraphData checked_edges(std::vector<Node> u, std::vector<Node> v, std::vector<double> costs,
                        std::optional<std::int64_t> nodes);

/// Up to the rounding of sums in single precision, which near 0 depends on the `typical` term.
inline bool is_same_up_to_rounding(double one, double other, double typical) {
  constexpr double kTolerance = 1e-5;
  const double size = std::max(std::min(std::fabs(one), std::fabs(other)), typical);
  return one == other || (std::isfinite(size) && std::fabs(one - other) <= kTolerance * size);
}

enum class Symmetry { Declared, Unknown };

/// Turns the entries of a square matrix into edges: each once if it is symmetric up to rounding,
/// else A + Aᵀ. The diagonal is dropped.
void entries_to_edges(GraphData& data, Symmetry symmetry, int threads = 0);

/// The edges with u < v in ascending order, without self-loops and with parallel ones summed.
GraphData merged_edges(const GraphData& data, int threads = 0);

}  // namespace lacut::detail
