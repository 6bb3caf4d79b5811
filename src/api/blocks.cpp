// Each block is written once, on a session and its operands. A Graph brings its edges, from which A
// is assembled, and a Matrix brings A, whose edges are listed where they have to be rounded.
#include "lacut/blocks.hpp"

#include "api/linked_nodes.hpp"
#include "api/matrix_data.hpp"
#include "graph/all_pairs.hpp"
#include "graph/limits.hpp"
#include "graph/message.hpp"
#include "solver/dual/sweeps.hpp"

namespace lacut {
namespace {

using api::Session;
using detail::graph_of;
using detail::MatrixData;
using solver::Run;

solver::Edges plain_edges(Session& session, const Graph& graph) {
  if (graph.lifted_edges() > 0)
    throw InvalidInput("of the blocks, only `hierarchy` takes lifted edges");
  return session.load(graph).edges;
}

/// block(run, A).
template <class Block>
auto on_matrix(const Graph& graph, const Options& options, Block block) {
  return api::in_session(graph, options, [&](Session& session) {
    return block(session.run(),
                 session.run().input().assemble(plain_edges(session, graph), la::Grid::identity()));
  });
}

template <class Block>
auto on_matrix(const Matrix& matrix, const Options& options, Block block) {
  const MatrixData& data = MatrixData::of(matrix);
  return data.in_session(options, [&](Session& session) { return block(session.run(), data.a); });
}

/// block(run, edges).
template <class Block>
auto on_edges(const Graph& graph, const Options& options, Block block) {
  return api::in_session(graph, options, [&](Session& session) {
    return block(session.run(), plain_edges(session, graph));
  });
}

template <class Block>
auto on_edges(const Matrix& matrix, const Options& options, Block block) {
  const MatrixData& data = MatrixData::of(matrix);
  return data.in_session(options, [&](Session& session) {
    return block(session.run(), session.engine().edges_of(data.a).view());
  });
}

Matrix beside(const Matrix& other, la::Matrix a) {
  return MatrixData::make(MatrixData::of(other).home, std::move(a));
}

/// A in whole numbers, with one scale for all costs, so that results can be scaled back.
struct RoundedMatrix {
  RoundedMatrix(Run& run, const solver::Edges& edges, std::string_view block)
      : scaling(
            solver::Scaling::of_all_costs(run.input(), edges, checked_survey(run, edges, block))),
        a(run.input().assemble(edges, scaling.grid())) {}

  static solver::Survey checked_survey(Run& run, const solver::Edges& edges,
                                       std::string_view block) {
    const solver::Survey survey = run.input().survey(edges);
    if (survey.must_links > 0)
      throw InvalidInput(text(block, " takes no must-link edges: contract them first"));
    if (survey.invalid > 0)
      throw InvalidInput("a must-link and a cannot-link edge join the same nodes");
    return survey;
  }

  solver::Scaling scaling;
  la::Matrix a;
};

/// Its diagonal is halved into `inside`.
la::Matrix contracted(Run& run, const la::Matrix& a, std::span<const Node> labels, Node clusters,
                      std::vector<double>& inside) {
  if (std::ssize(labels) != a.rows())
    throw InvalidInput(text("there are ", labels.size(), " labels for ", a.rows(), " nodes"));
  detail::check_node_count(clusters);
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] < 0 || labels[node] >= kMostNodes)
      throw InvalidInput(text("labels[", node, "] is ", labels[node], ", which is no cluster"));
    clusters = std::max(clusters, labels[node] + 1);
  }
  la::Contraction product = run.contraction().contract(a, {{run.memory(), labels}, clusters});
  inside = product.diagonal.download();
  for (double& cost : inside) cost /= 2;
  return std::move(product.off_diagonal);
}

auto cycle_search(Cycles cycles) {
  return [=](Run& run, const la::Matrix& a) {
    solver::CycleRule rule =
        solver::cycle_rule(run, a, run.options().tuning.cycle_length, solver::Searched::Input);
    rule.shortest = solver::kShortestCycle;
    rule.most_per_edge = cycles == Cycles::All ? la::kMaxIndex : 1;
    std::vector<Triangle> triangles;
    for (const auto& [i, j, k] : run.dual().separate(a, rule, {}).corners.download())
      triangles.push_back({i, j, k});
    return triangles;
  };
}

la::Matrix walk_counts(Run& run, const la::Matrix& a, int hops) {
  if (hops + 1 < solver::kShortestCycle || hops >= solver::kLongestCycle)
    throw InvalidInput(text("hops must lie between 2 and 4, but is ", hops));
  return run.dual().count_conflicts(a, {.seed = run.next_seed(),
                                        .longest = hops + 1,
                                        .neighbours = run.options().tuning.neighbours.value_or(0)});
}

std::vector<Node> matched(Run& run, const solver::Edges& edges) {
  const Tuning& tuning = run.options().tuning;
  const solver::MatchRule rule{{run.next_seed()}, tuning.matching_floor, tuning.handshake_rounds};
  return run.selection().match(RoundedMatrix(run, edges, "the matching").a, rule).labels.download();
}

std::vector<Node> forest_of(Run& run, const solver::Edges& edges) {
  return run.selection()
      .forest(RoundedMatrix(run, edges, "the forest").a, {run.next_seed()})
      .labels.download();
}

/// The solver keeps side s of triangle t at s · count + t, where its corners ascend and side s lies
/// opposite to corner 2 − s.
std::size_t place_of_side(std::span<const Triangle> triangles, std::size_t t, std::size_t side) {
  const Node opposite = triangles[t][2 - side];
  const auto above =
      std::ranges::count_if(triangles[t], [=](Node corner) { return corner > opposite; });
  return above * triangles.size() + t;
}

solver::Triangles triangles_of(Run& run, std::span<const Triangle> triangles,
                               std::span<const Multipliers> multipliers,
                               const RoundedMatrix& rounded) {
  constexpr double kLargestMultiplier = 4 * la::kGridTotal;
  if (!multipliers.empty() && multipliers.size() != triangles.size())
    throw InvalidInput(text("there are ", multipliers.size(), " multipliers for ", triangles.size(),
                            " triangles"));
  std::vector<solver::Triangle> corners;
  std::vector<double> costs(3 * triangles.size());
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    const auto [row, middle, last] = corners.emplace_back(
        solver::make_triangle(triangles[t][0], triangles[t][1], triangles[t][2]));
    if (row < 0 || last >= rounded.a.rows() || row == middle || middle == last)
      throw InvalidInput(text("triangles[", t, "] is not three different nodes"));
    for (std::size_t side = 0; side < 3 && !multipliers.empty(); ++side) {
      const double cost = std::trunc(multipliers[t][side] * rounded.scaling.grid().scale);
      if (!(std::fabs(cost) <= kLargestMultiplier))
        throw InvalidInput(text("multipliers[", t, "] holds ", multipliers[t][side],
                                ", which is far beyond the sum of all costs"));
      costs[place_of_side(triangles, t, side)] = cost;
    }
  }
  return {{run.memory(), corners}, {run.memory(), costs}};
}

struct Messages {
  la::Matrix a;  ///< c^λ times the scale
  double scale;
  double lower_bound;
  std::vector<Multipliers> multipliers;
};

Messages messages_on(Run& run, const solver::Edges& edges, std::span<const Triangle> triangles,
                     std::span<const Multipliers> start) {
  RoundedMatrix rounded(run, edges, "message passing");
  const la::Grid& grid = rounded.scaling.grid();
  const la::Partition singletons = run.partitions().singletons(edges.dimension);
  const double beside_cannot_links = run.input().rounded_objective(edges, grid, singletons) -
                                     run.contraction().cut_cost(rounded.a, singletons);
  solver::Triangles duals = triangles_of(run, triangles, start, rounded);
  const double in_triangles =
      run.dual().pass_messages(rounded.a, duals, {run.options().tuning.iterations});
  const std::vector<double> costs = duals.costs.download();
  std::vector<Multipliers> multipliers(triangles.size());
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    for (std::size_t side = 0; side < 3; ++side)
      multipliers[t][side] = costs[place_of_side(triangles, t, side)] / grid.scale;
  }
  const double bound = rounded.scaling.user_bound(beside_cannot_links + in_triangles +
                                                  run.dual().repulsion(rounded.a));
  return {std::move(rounded.a), grid.scale, bound, std::move(multipliers)};
}

}  // namespace

Contraction contract(const Graph& graph, std::span<const Node> labels, const Options& options) {
  return on_matrix(graph, options, [&](Run& run, const la::Matrix& a) {
    std::vector<double> inside;
    Graph coarse = graph_of(contracted(run, a, labels, 0, inside), 1);
    return Contraction{std::move(coarse), std::move(inside)};
  });
}

MatrixContraction contract(const Matrix& a, std::span<const Node> labels, Node clusters) {
  return on_matrix(a, {}, [&](Run& run, const la::Matrix& own) {
    std::vector<double> inside;
    Matrix coarse = beside(a, contracted(run, own, labels, clusters, inside));
    return MatrixContraction{std::move(coarse), std::move(inside)};
  });
}

std::vector<Triangle> conflicted_cycles(const Graph& graph, const Options& options) {
  return conflicted_cycles(graph, Cycles::Widest, options);
}

std::vector<Triangle> conflicted_cycles(const Graph& graph, Cycles cycles, const Options& options) {
  return on_matrix(graph, options, cycle_search(cycles));
}

std::vector<Triangle> conflicted_cycles(const Matrix& a, Cycles cycles, const Options& options) {
  return on_matrix(a, options, cycle_search(cycles));
}

Graph conflicted_walks(const Graph& graph, int hops, const Options& options) {
  return on_matrix(graph, options, [&](Run& run, const la::Matrix& a) {
    return graph_of(walk_counts(run, a, hops), 1);
  });
}

Matrix conflicted_walks(const Matrix& a, int hops, const Options& options) {
  return on_matrix(a, options, [&](Run& run, const la::Matrix& own) {
    return beside(a, walk_counts(run, own, hops));
  });
}

std::vector<Node> matching(const Graph& graph, const Options& options) {
  return on_edges(graph, options, matched);
}

std::vector<Node> matching(const Matrix& a, const Options& options) {
  return on_edges(a, options, matched);
}

std::vector<Node> conflict_free_forest(const Graph& graph, const Options& options) {
  return on_edges(graph, options, forest_of);
}

std::vector<Node> conflict_free_forest(const Matrix& a, const Options& options) {
  return on_edges(a, options, forest_of);
}

Reparametrisation pass_messages(const Graph& graph, std::span<const Triangle> triangles,
                                const Options& options) {
  return pass_messages(graph, triangles, {}, options);
}

Reparametrisation pass_messages(const Graph& graph, std::span<const Triangle> triangles,
                                std::span<const Multipliers> multipliers, const Options& options) {
  return on_edges(graph, options, [&](Run& run, const solver::Edges& edges) {
    Messages messages = messages_on(run, edges, triangles, multipliers);
    return Reparametrisation{graph_of(messages.a, messages.scale), messages.lower_bound,
                             std::move(messages.multipliers)};
  });
}

MatrixReparametrisation pass_messages(const Matrix& a, std::span<const Triangle> triangles,
                                      std::span<const Multipliers> multipliers,
                                      const Options& options) {
  return on_edges(a, options, [&](Run& run, const solver::Edges& edges) {
    Messages messages = messages_on(run, edges, triangles, multipliers);
    MatrixData::of(a).home->engine->divide(messages.a.values, messages.scale);
    return MatrixReparametrisation{beside(a, std::move(messages.a)), messages.lower_bound,
                                   std::move(messages.multipliers)};
  });
}

std::vector<std::vector<Node>> hierarchy(const Graph& graph, const Options& options) {
  if (!solver::is_paper_mode(options.mode) || options.mode == Mode::D) {
    throw InvalidInput("the modes with a hierarchy are P, PD and PD+");
  }
  if (detail::GraphData::of(graph).absent)
    return hierarchy(detail::with_explicit_edges(graph), options);
  if (api::is_mostly_isolated(graph.nodes(), std::ssize(graph.costs()))) {
    return api::with_public_errors([&] {
      const api::LinkedNodes part(graph);
      std::vector<std::vector<Node>> clusterings = hierarchy(part.graph(), options);
      for (std::vector<Node>& labels : clusterings) labels = part.labels_of_all(labels);
      return clusterings;
    });
  }
  return api::in_session(graph, options, [&](Session& session) {
    const solver::Problem problem = session.load(graph);
    const solver::Solution solution = session.solve(problem);
    std::vector<std::vector<Node>> clusterings;
    for (const solver::Hierarchy& levels : solution.descents) {
      // The first level of a later descent only repeats the end of the one before.
      const std::size_t first = &levels == solution.descents.data() ? 1 : 2;
      for (std::size_t count = first; count <= levels.size(); ++count) {
        if (!levels[count - 1].is_contraction()) continue;
        const la::Partition k =
            solver::flatten(session.run(), std::span(levels).first(count), graph.nodes());
        clusterings.push_back(
            session.run().input().connected_parts(problem.edges, k).labels.download());
      }
    }
    return clusterings;
  });
}

}  // namespace lacut
