// Graphs for tests, and slow but obvious answers about them.
#pragma once

#include <array>
#include <initializer_list>

#include "lacut/generate.hpp"
#include "lacut/lacut.hpp"
#include "support/hubs.hpp"

namespace lacut::test {

inline constexpr double kInf = std::numeric_limits<double>::infinity();
inline constexpr std::array kAllModes{Mode::P,    Mode::PD,       Mode::PDPlus, Mode::D,
                                      Mode::Fast, Mode::Balanced, Mode::Best};
inline constexpr std::array kAllKinds{GraphKind::Grid2d, GraphKind::Grid3d, GraphKind::Planted,
                                      GraphKind::PowerLaw};

struct Edge {
  Node u;
  Node v;
  double cost;

  auto operator<=>(const Edge&) const = default;
};

Graph graph_of(const std::vector<Edge>& edges, std::optional<std::int64_t> nodes = {});
std::vector<Edge> edges_of(const Graph& graph);

enum class Costs { Whole, Fractions, WithCannotLinks, WithConstraints };

/// With parallel edges and self-loops. Constraints never contradict each other.
Graph random_graph(Node nodes, int edges, Costs costs, std::uint32_t seed);

/// The same edges in another order, some of them reversed.
Graph shuffled(const Graph& graph, std::uint32_t seed);

/// Every pair of nodes, with costs of either sign alike. Its cycle relaxation is rarely tight.
Graph complete_graph(Node nodes, Costs costs, std::uint32_t seed);

Graph with_lifted(const Graph& base, const Graph& lifted);

/// Calls visit(labels) once for each way to cluster so many nodes.
void for_each_clustering(Node nodes, const std::function<void(const std::vector<Node>&)>& visit);

/// Over all clusterings that keep the constraints, and that base edges connect.
double brute_force_optimum(const Graph& graph);

/// Whether clusters are numbered by their first node, and base edges connect each.
bool is_canonical(const Graph& graph, const std::vector<Node>& labels);

/// That the labels are canonical and keep the constraints, and that the figures are theirs.
void require_valid(const Graph& graph, const Result& result);

/// Those that are usable here.
std::vector<Backend> usable_backends();

}  // namespace lacut::test
