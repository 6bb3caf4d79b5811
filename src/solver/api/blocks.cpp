#include "lacut/blocks.hpp"

#include "io/node_writer.hpp"
#include "solver/api/session.hpp"
#include "solver/check/table.hpp"
#include "solver/limits.hpp"

namespace lacut {
namespace {

using solver::Session;

Graph graph_of(const la::Matrix& matrix, double scale) {
  detail::GraphData data;
  data.nodes = matrix.rows();
  for (const auto& [u, v, cost] : solver::table_of("", matrix).entries) {
    if (u >= v) continue;
    if (std::isnan(cost)) {
      throw InvalidInput(io::text("a must-link and a cannot-link edge both join ", u, " and ", v));
    }
    data.add_edge(u, v, cost / scale);
  }
  return std::move(data).finish();
}

la::Matrix unrounded_matrix(Session& session, const Graph& graph) {
  return session.run().steps().assemble(session.load(graph).edges, la::Grid::identity());
}

la::Partition partition_of(la::Memory& memory, std::span<const Node> labels) {
  Node last = -1;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] < 0 || labels[node] >= solver::kMostNodes) {
      throw InvalidInput(io::text("labels[", node, "] is ", labels[node], ", which is no cluster"));
    }
    last = std::max(last, labels[node]);
  }
  return {{memory, labels}, last + 1};
}

solver::Triangles triangles_of(la::Memory& memory, std::span<const Triangle> triangles,
                               Node nodes) {
  std::vector<solver::Triangle> corners;
  for (const auto& [u, v, w] : triangles) {
    const solver::Triangle t = solver::make_triangle(u, v, w);
    if (t.row < 0 || t.last >= nodes || t.row == t.middle || t.middle == t.last) {
      throw InvalidInput(io::text("triangles[", corners.size(), "] is not three different nodes"));
    }
    corners.push_back(t);
  }
  return {{memory, corners}, {memory, std::vector<double>(3 * corners.size())}};
}

}  // namespace

Contraction contract(const Graph& graph, std::span<const Node> labels, const Options& options) {
  io::check_label_count(graph, labels);
  return solver::with_public_errors([&] {
    Session session(options);
    const la::Contraction product = session.run().steps().contract(
        unrounded_matrix(session, graph), partition_of(session.run().memory(), labels));
    Contraction contraction{graph_of(product.off_diagonal, 1), product.diagonal.download()};
    for (double& inside : contraction.inside) inside /= 2;
    return contraction;
  });
}

std::vector<Triangle> conflicted_cycles(const Graph& graph, const Options& options) {
  return solver::with_public_errors([&] {
    Session session(options);
    const la::Matrix a = unrounded_matrix(session, graph);
    solver::CycleRule rule = solver::cycle_rule(options, a);
    rule.seed = session.run().next_seed();
    rule.longest = options.tuning.cycle_length;
    std::vector<Triangle> triangles;
    for (const auto& [i, j, k] : session.run().steps().separate(a, rule).corners.download()) {
      triangles.push_back({i, j, k});
    }
    return triangles;
  });
}

Reparametrisation pass_messages(const Graph& graph, std::span<const Triangle> triangles,
                                const Options& options) {
  return solver::with_public_errors([&] {
    Session session(options);
    solver::Run& run = session.run();
    const solver::Edges edges = session.load(graph).edges;
    solver::Survey survey = run.books().survey(edges);
    if (survey.must_links > 0) {
      throw InvalidInput("message passing takes no must-link edges: contract them first");
    }
    survey.bands = {};  // one scale for all costs, so that c^λ can be scaled back
    const solver::Scaling scaling(run.books(), edges, survey);
    la::Matrix a = run.steps().assemble(edges, scaling.grid());
    const la::Partition singletons = run.books().singletons(graph.nodes());
    const double beside_cannot_links =
        run.books().rounded_objective(edges, scaling.grid(), singletons) -
        run.books().cut_cost(a, singletons);
    solver::Triangles duals = triangles_of(run.memory(), triangles, graph.nodes());
    const double in_triangles =
        run.steps().pass_messages(a, duals, {options.tuning.iterations, run.stop()});
    return Reparametrisation{
        graph_of(a, scaling.grid().tiers[0].scale),
        scaling.user_bound(beside_cannot_links + in_triangles + run.steps().repulsion(a))};
  });
}

std::vector<std::vector<Node>> hierarchy(const Graph& graph, const Options& options) {
  if (!solver::is_papers(options.mode) || options.mode == Mode::D) {
    throw InvalidInput("the modes with a hierarchy are P, PD and PD+");
  }
  return solver::with_public_errors([&] {
    Session session(options);
    const solver::Problem problem = session.load(graph);
    const solver::Solution solution = session.solve(problem);
    std::vector<std::vector<Node>> clusterings;
    for (std::size_t count = 1; count <= solution.levels.size(); ++count) {
      if (!solution.levels[count - 1].is_contraction()) continue;
      const la::Partition k =
          solver::flatten(session.run(), std::span(solution.levels).first(count), graph.nodes());
      clusterings.push_back(
          session.run().steps().connected_parts(problem.edges, k).labels.download());
    }
    return clusterings;
  });
}

}  // namespace lacut
